import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf, problemsIn, type Problem } from '../../base/errors/index.ts';
import { isThenable } from '../../base/async/index.ts';
import type { CustomBackend } from '../configuration/index.ts';
import { Fallback } from './fallback.ts';
import type { LogBackend, LogEntry } from './log-backend.ts';
import type { LogDestination } from './logger.ts';
import type { Severity } from './severity.ts';

const MAX_WAITING = 10_000;
const CLOSING_TIME = 5000;

/** What a backend's own work logs would come back to it without end. */
const insideBackend = new AsyncLocalStorage<true>();

export interface CustomDestinationOptions {
  readonly threshold: Severity;
  /** Such as `systemLogger.chat`. */
  readonly name: string;
  /** Called once the classes are loaded, which is later than the first entry may come. */
  readonly findBackend: () => CustomBackend<LogBackend>;
  readonly fallback: (line: string) => void;
}

/** Hands entries to a backend of a package: in order, one at a time, and to the fallback where that fails. */
export class CustomDestination implements LogDestination {
  readonly threshold: Severity;
  readonly #findBackend: () => CustomBackend<LogBackend>;
  readonly #fallback: Fallback;
  /** The first is the one being written. */
  readonly #waiting: string[] = [];
  #backend: CustomBackend<LogBackend> | undefined;
  /** Runs work apart from the request that logged, and so from its transaction. Set once the backend is ready. */
  #apart: (<T>(work: () => T) => T) | undefined;
  #writing: Promise<void> | undefined;
  #closing: Promise<void> | undefined;

  constructor({ threshold, name, findBackend, fallback }: CustomDestinationOptions) {
    this.threshold = threshold;
    this.#findBackend = findBackend;
    this.#fallback = new Fallback(`The log backend "${name}"`, fallback);
  }

  write(line: string): void {
    if (insideBackend.getStore()) return;
    if (this.#closing) return this.#fallback.take(line, 'It is closed.');
    if (this.#waiting.length >= MAX_WAITING) return this.#fallback.take(line, `${MAX_WAITING} entries are waiting.`);
    this.#waiting.push(line);
    this.#apart?.(() => this.#writeWaiting());
  }

  problems(): Problem[] {
    const problems = problemsIn(() => (this.#backend ??= this.#findBackend()));
    return this.#backend?.problems() ?? problems;
  }

  async start(): Promise<void> {
    await (this.#backend ??= this.#findBackend()).start(() => this.close());
    this.#apart = insideBackend.run(true, () => AsyncLocalStorage.snapshot());
    this.#apart(() => this.#writeWaiting());
  }

  /** It never fails, and a backend that hangs holds the shutdown up for a few seconds only. */
  close(): Promise<void> {
    return (this.#closing ??= this.#closeInTime());
  }

  #writeWaiting(): void {
    while (!this.#writing && this.#waiting.length > 0) {
      const line = this.#waiting[0]!;
      try {
        const written = this.#backend!.instance.write(JSON.parse(line) as LogEntry);
        if (isThenable(written)) this.#writing = this.#finish(written);
        else this.#succeed();
      } catch (error) {
        this.#giveUp(1, messageOf(error));
      }
    }
  }

  async #finish(written: PromiseLike<unknown>): Promise<void> {
    await Promise.resolve(written).then(
      () => this.#succeed(),
      (error: unknown) => this.#giveUp(1, messageOf(error)),
    );
    this.#writing = undefined;
    this.#writeWaiting();
  }

  #succeed(): void {
    this.#waiting.shift();
    this.#fallback.recover();
  }

  #giveUp(count: number, reason: string): void {
    for (const line of this.#waiting.splice(0, count)) this.#fallback.take(line, reason);
  }

  async #closeInTime(): Promise<void> {
    if (!this.#apart) return this.#giveUp(Infinity, 'The application did not start.');
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise((_, reject) => {
      timer = setTimeout(reject, CLOSING_TIME, new Error('It did not finish in time.'));
    });
    const drainAndClose = async (): Promise<void> => {
      while (this.#writing) await this.#writing;
      await this.#backend!.close();
    };
    try {
      await Promise.race([this.#apart(drainAndClose), timeout]);
    } catch (error) {
      this.#fallback.announce(messageOf(error));
      this.#giveUp(Infinity, messageOf(error));
    } finally {
      clearTimeout(timer);
    }
  }
}
