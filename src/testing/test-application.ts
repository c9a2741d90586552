import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Application } from '../application/application.ts';
import { runPhase } from '../application/boot.ts';
import { Kernel, type ApplicationOptions } from '../application/kernel.ts';
import { setting } from '../application/wiring/configuration.ts';
import { wirings } from '../application/wirings.ts';
import { runCaptured, type CommandResult } from '../cli/captured-run.ts';
import { mergeDeep } from '../common/plain-data.ts';
import { TestBrowser } from './test-browser.ts';

export interface TestBrowserOptions {
  /** Sent with every request. */
  readonly headers?: RequestInit['headers'];
}

export interface TestCommandOptions {
  /** One for each question that the command asks. */
  readonly answers?: readonly string[];
}

/** An application in the context Testing, with an empty database and a `Data` folder of its own. */
export class TestApplication extends Application {
  static override async boot(options: ApplicationOptions = {}): Promise<TestApplication> {
    const dataPath = options.dataPath ?? (await mkdtemp(join(tmpdir(), 'millrace-test-')));
    // Whatever database the files name, a test reaches it only by naming it in its own settings.
    const backendOptions = { driver: 'pdo_sqlite', url: null, path: join(dataPath, 'Persistent/Database.sqlite') };
    const isolated = { Neos: { Flow: { persistence: { backendOptions, addMissingTables: true } } } };
    const settings = mergeDeep(isolated, options.settings ?? {});
    const kernel = new Kernel({ context: 'Testing', ...options, dataPath, settings }, wirings);
    if (options.dataPath === undefined) kernel.onShutdown(() => rm(dataPath, { recursive: true, force: true }));
    await runPhase(kernel, 'prepare');
    await runPhase(kernel, 'start');
    return new TestApplication(kernel);
  }

  /** A new visitor, without cookies. */
  browser({ headers }: TestBrowserOptions = {}): TestBrowser {
    const configured = setting<string | null | false>(this.kernel, 'Neos.Flow.http.baseUri');
    return new TestBrowser(this.fetch, new URL(configured || '/', 'http://localhost').href, headers);
  }

  /** Runs a command in this application, as if these words stood after `millrace`. */
  runCommand(words: readonly string[], { answers }: TestCommandOptions = {}): Promise<CommandResult> {
    return runCaptured(words, { kernel: this.kernel, workingPath: this.rootPath }, answers);
  }
}
