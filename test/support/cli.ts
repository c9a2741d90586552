import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { runCaptured, type CommandResult } from '../../src/tools/cli/captured-run.ts';
import { repositoryPath } from './project.ts';

/** Runs a command line in this process, in a folder. Classes that the process has loaded before stay as they were. */
export function runMillrace(workingPath: string, words: readonly string[], answers?: string[]): Promise<CommandResult> {
  return runCaptured(words, { workingPath, application: { env: {} } }, answers);
}

const LOADER = ['--conditions=millrace-source', '--import', import.meta.resolve('tsx')];
export const FROM_SOURCE = [...LOADER, join(repositoryPath, 'src/tools/cli/main.ts')];

/** The command `millrace` in a process of its own. */
export class MillraceProcess {
  readonly child: ChildProcess;
  readonly exitCode: Promise<number | null>;
  /** Standard output and standard error, as a terminal would mix them. */
  printed = '';

  constructor(workingPath: string, words: readonly string[], env: NodeJS.ProcessEnv = {}, program = FROM_SOURCE) {
    this.child = spawn(process.execPath, [...program, ...words], {
      cwd: workingPath,
      env: { ...process.env, FLOW_CONTEXT: '', NODE_ENV: '', NODE_TEST_CONTEXT: undefined, PORT: '', ...env },
    });
    this.exitCode = once(this.child, 'close').then(([code]) => code as number | null);
    for (const stream of [this.child.stdout!, this.child.stderr!]) {
      stream.on('data', (chunk) => this.child.emit('printed', (this.printed += String(chunk))));
    }
  }

  /** Waits until it has printed this, and gives the text that matched. */
  async prints(pattern: RegExp): Promise<string> {
    const ended = this.exitCode.then(() => true);
    while (!pattern.test(this.printed)) {
      const hasEnded = await Promise.race([ended, once(this.child, 'printed').then(() => false)]);
      if (hasEnded && !pattern.test(this.printed)) throw new Error(`It ended without ${pattern}:\n${this.printed}`);
    }
    return pattern.exec(this.printed)![0];
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.child.kill(signal);
    return this.exitCode;
  }
}
