import { spawn, type ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { databaseFailure } from '../../failures.ts';

const IDLE_MILLISECONDS = 60_000;

/** Its first thread is stuck in a statement when it matters, so a second one notices that the parent has gone. */
const PROGRAM = `
  const [libsql, path, pragmas, parent] = process.argv.slice(1);
  const watch = 'setInterval(() => { try { process.kill(' + parent + ', 0); } catch { process.kill(process.pid, 9); } }, 1000)';
  new (require('node:worker_threads').Worker)(watch, { eval: true }).unref();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
  const database = new (require(libsql))(path);
  database.exec(pragmas);
  process.on('message', ({ sql, values, asArrays }) => {
    try {
      const statement = database.prepare(sql);
      process.send({ rows: (asArrays ? statement.raw(true) : statement.safeIntegers(true)).all(values) });
    } catch (error) {
      process.send({ failure: error.message });
    }
  });
  process.send({ rows: [] });`;

export interface Reading {
  readonly sql: string;
  readonly values: unknown[];
  readonly asArrays: boolean;
}

export type Reply = { readonly rows: unknown[] } | { readonly failure: string };

/** libsql holds its thread until a statement has ended, so the only way to stop one is to end its process. */
export class ReaderProcess {
  isBroken = false;
  readonly #idleTimer = setTimeout(() => this.#isBusy || this.close(), IDLE_MILLISECONDS).unref();
  #isBusy = false;

  private constructor(private readonly child: ChildProcess) {
    child.on('error', () => (this.isBroken = true)).on('exit', () => (this.isBroken = true));
    child.unref();
  }

  static async start(path: string, pragmas: string, timeout: number): Promise<ReaderProcess> {
    const libsql = createRequire(import.meta.url).resolve('libsql');
    const child = spawn(process.execPath, ['--eval', PROGRAM, libsql, path, pragmas, String(process.pid)], {
      env: { ...process.env, NODE_OPTIONS: undefined },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
    });
    const reader = new ReaderProcess(child);
    await reader.#reply(timeout);
    return reader;
  }

  read(reading: Reading, timeout: number): Promise<Reply> {
    this.child.send(reading);
    return this.#reply(timeout);
  }

  async close(): Promise<void> {
    this.isBroken = true;
    clearTimeout(this.#idleTimer);
    this.child.kill('SIGKILL');
  }

  async #reply(timeout: number): Promise<Reply> {
    const { child } = this;
    const { promise, stop } = nextMessageOf(child, timeout);
    this.#isBusy = true;
    try {
      return await promise;
    } catch (error) {
      await this.close();
      throw databaseFailure('unavailable', error);
    } finally {
      stop();
      child.channel?.unref();
      this.#isBusy = false;
      if (!this.isBroken) this.#idleTimer.refresh();
    }
  }
}

function nextMessageOf(child: ChildProcess, timeout: number): { promise: Promise<Reply>; stop: () => void } {
  let stop!: () => void;
  const promise = new Promise<Reply>((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('it did not answer in time.')), timeout);
    const onExit = (): void => reject(new Error('the process that reads it has ended.'));
    child.on('message', resolve).on('error', reject).on('exit', onExit);
    stop = () => {
      clearTimeout(timer);
      child.off('message', resolve).off('error', reject).off('exit', onExit);
    };
  });
  return { promise, stop };
}
