import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { MaybePromise } from '../../base/async/index.ts';
import { mergeDeep } from '../../base/values/index.ts';
import { Kernel, type ApplicationOptions } from '../../core/kernel/index.ts';
import { absoluteBaseUri } from '../../http/index.ts';
import { Application, modules } from '../../application/index.ts';
import { runCaptured, type CommandResult } from '../cli/index.ts';
import { Acting, type TestActor } from './acting.ts';
import { TestBrowser } from './test-browser.ts';

export interface TestBrowserOptions extends TestActor {
  /** Sent with every request. */
  readonly headers?: RequestInit['headers'];
}

export interface TestCommandOptions {
  /** One for each question that the command asks. */
  readonly answers?: readonly string[];
}

/** An application in the context Testing, with an empty database and a `Data` folder of its own. */
export class TestApplication extends Application {
  readonly #acting = new Acting(this.kernel);

  static override async boot(options: ApplicationOptions = {}): Promise<TestApplication> {
    const dataPath = options.dataPath ?? (await mkdtemp(join(tmpdir(), 'millrace-test-')));
    // Whatever database the files name, a test reaches it only by naming it in its own settings.
    const backendOptions = { driver: 'pdo_sqlite', url: null, path: join(dataPath, 'Persistent/Database.sqlite') };
    const isolated = { Neos: { Flow: { persistence: { backendOptions, addMissingTables: true } } } };
    const settings = mergeDeep(isolated, options.settings ?? {});
    const kernel = new Kernel({ context: 'Testing', ...options, dataPath, settings }, modules);
    if (options.dataPath === undefined) kernel.onShutdown(() => rm(dataPath, { recursive: true, force: true }));
    return new TestApplication(kernel).bootKernel();
  }

  /** A new visitor, without cookies. With roles or an account, it is logged in from the start. */
  browser({ headers, ...actor }: TestBrowserOptions = {}): TestBrowser {
    const send = this.#acting.sender(actor, this.fetch);
    return new TestBrowser(send, absoluteBaseUri(this.kernel).href, headers);
  }

  /** Like `run`, but the policy applies as it would to the actor's request. */
  runAs<T>(actor: TestActor, work: () => MaybePromise<T>): Promise<T> {
    return this.run(async () => {
      await this.#acting.enter(actor);
      return work();
    });
  }

  /** Runs a command in this application, as if these words stood after `millrace`. */
  runCommand(words: readonly string[], { answers }: TestCommandOptions = {}): Promise<CommandResult> {
    return runCaptured(words, { kernel: this.kernel, workingPath: this.rootPath }, answers);
  }
}
