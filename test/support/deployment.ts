// Applications as they are deployed: built, in Production, on a compiled copy of the framework.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { MillraceProcess } from './cli.ts';
import { createProject, repositoryPath, temporaryFolder, writeFiles, type Files } from './project.ts';

export interface Server {
  readonly process: MillraceProcess;
  readonly url: string;
  send(path: string, init?: RequestInit): Promise<Response>;
  /** The body of a response that must be a 200. */
  read(path: string, init?: RequestInit): Promise<string>;
}

/** One copy of an application, with a `Data` folder of its own. */
export class Installation {
  private constructor(
    readonly rootPath: string,
    private readonly frameworkPath: string,
  ) {
    mkdirSync(join(rootPath, 'node_modules'));
    symlinkSync(frameworkPath, join(rootPath, 'node_modules/millrace'), 'junction');
  }

  static async build(files: Files): Promise<Installation> {
    const frameworkPath = temporaryFolder();
    for (const name of ['package.json', 'bin', 'builtin']) {
      cpSync(join(repositoryPath, name), join(frameworkPath, name), { recursive: true });
    }
    symlinkSync(join(repositoryPath, 'node_modules'), join(frameworkPath, 'node_modules'), 'junction');
    const options = `--noCheck --declaration false --outDir "${join(frameworkPath, 'dist')}"`;
    execSync(`npx tsc -p tsconfig.build.json ${options}`, { cwd: repositoryPath });
    const installation = new Installation(createProject(files), frameworkPath);
    await installation.run('build');
    return installation;
  }

  /** A copy of the build in another place, with these settings below `Neos.Flow` and these caches. */
  copy(settings?: object, caches: object = {}): Installation {
    const rootPath = temporaryFolder();
    for (const name of ['package.json', 'Build', 'Configuration', 'Packages']) {
      cpSync(join(this.rootPath, name), join(rootPath, name), { recursive: true });
    }
    writeFiles(rootPath, {
      'Configuration/Production/Settings.yaml': JSON.stringify(settings ? { Neos: { Flow: settings } } : {}),
      'Configuration/Production/Caches.yaml': JSON.stringify(caches),
    });
    return new Installation(rootPath, this.frameworkPath);
  }

  start(...words: string[]): MillraceProcess {
    const program = [join(this.frameworkPath, 'bin/millrace.js')];
    return new MillraceProcess(this.rootPath, words, { NODE_ENV: 'production' }, program);
  }

  /** What a command prints that must succeed. */
  async run(...words: string[]): Promise<string> {
    const command = this.start(...words);
    assert.equal(await command.exitCode, 0, command.printed);
    return command.printed;
  }

  /** The server ends with the test at the latest. */
  async serve(test: Pick<TestContext, 'after'>, ...options: string[]): Promise<Server> {
    const process = this.start('server:run', '--port', '0', ...options);
    test.after(() => process.stop('SIGKILL'));
    const url = await process.prints(/http:\/\/127\.0\.0\.1:\d+\//);
    const send: Server['send'] = (path, init) => fetch(new URL(path, url), { redirect: 'manual', ...init });
    const read: Server['read'] = async (path, init) => {
      const response = await send(path, init);
      const body = await response.text();
      assert.equal(response.status, 200, `${path}: ${response.status}\n${process.printed.slice(-3000)}`);
      return body;
    };
    return { process, url, send, read };
  }
}

/** Repeats a check until it passes. The bound only keeps a failing test from running for ever. */
export async function eventually(check: () => unknown): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return void (await check());
    } catch (error) {
      if (attempt === 600) throw error;
    }
    await sleep(50);
  }
}
