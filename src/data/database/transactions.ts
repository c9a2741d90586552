import { callAll, type MaybePromise } from '../../base/async/index.ts';
import { ExecutionSlot, finishUnawaitedCalls, isInExecution, runInExecution } from '../../base/execution/index.ts';
import type { Driver } from './driver.ts';
import { databaseFailure } from './failures.ts';
import { despiteTimeout, onTimeOut, requireTimeToCommit } from './timed-out-writes.ts';
import { Transaction } from './transaction.ts';
import { Turns } from './turns.ts';

type Work<T> = () => MaybePromise<T>;

/** Begins and ends the transactions of one database. */
export class Transactions {
  readonly turns = new Turns();
  readonly #entered = new ExecutionSlot<Transaction>('A transaction');

  /** @param idleTimeout In milliseconds. */
  constructor(
    private readonly driver: () => MaybePromise<Driver>,
    private readonly idleTimeout: number,
  ) {}

  /** The one that the caller's work began in. It may have ended. */
  get entered(): Transaction | undefined {
    return this.#entered.get();
  }

  /** @param nesting Without a savepoint, a nested transaction takes the one around it along when it fails. */
  async run<T>(work: Work<T>, nesting: 'savepoint' | 'join'): Promise<T> {
    if (!isInExecution()) return runInExecution(() => this.run(work, nesting));
    const [result, callbacks] = await this.turns.take(async (): Promise<[T, Work<unknown>[]]> => {
      this.entered?.throwIfFailed();
      const outer = this.entered?.running;
      return outer ? [await this.#nest(outer, work, nesting), []] : this.#begin(work);
    });
    if (callbacks.length > 0) await despiteTimeout(() => callAll(callbacks));
    return result;
  }

  async #begin<T>(work: Work<T>): Promise<[T, Work<unknown>[]]> {
    const driver = await this.driver();
    let transaction: Transaction | undefined;
    try {
      const result = await driver.transaction((runner) =>
        this.#watch((transaction = new Transaction({ runner })), work),
      );
      return [result, transaction!.succeed()];
    } catch (error) {
      transaction?.fail(error);
      transaction?.undo();
      throw error;
    }
  }

  async #watch<T>(transaction: Transaction, work: Work<T>): Promise<T> {
    const { session } = transaction;
    let stopListening: (() => void) | undefined;
    try {
      const result = await new Promise<T>((resolve, reject) => {
        const writer = requireTimeToCommit();
        stopListening = writer && onTimeOut(writer, reject);
        const giveUp = (): void => reject(databaseFailure('unavailable', 'a transaction was idle for too long.'));
        session.watchdog = setTimeout(giveUp, this.idleTimeout);
        this.#workIn(transaction, work).then(resolve, reject);
      });
      requireTimeToCommit();
      return result;
    } catch (error) {
      transaction.fail(error);
      throw error;
    } finally {
      stopListening?.();
      clearTimeout(session.watchdog);
      session.watchdog = undefined;
      transaction.end();
    }
  }

  async #nest<T>(outer: Transaction, work: Work<T>, nesting: 'savepoint' | 'join'): Promise<T> {
    const savepoint = nesting === 'savepoint' ? `SAVEPOINT millrace_${outer.depth + 1}` : undefined;
    const control = async (sql: string): Promise<void> => {
      await outer.session.answering;
      outer.throwIfFailed();
      await outer.run('script', sql, []);
    };
    if (savepoint) await control(savepoint);
    const transaction = new Transaction(outer.session, outer);
    try {
      const result = await this.#workIn(transaction, work);
      transaction.end();
      if (savepoint) await control(`RELEASE ${savepoint}`);
      transaction.throwIfFailed();
      transaction.succeed();
      return result;
    } catch (error) {
      transaction.fail(error);
      try {
        if (savepoint) for (const verb of ['ROLLBACK TO', 'RELEASE']) await control(`${verb} ${savepoint}`);
        else outer.fail(error);
      } catch {
        // The savepoint is gone, as after a deadlock. The transactions further out will find theirs gone too.
        outer.fail(error);
      }
      transaction.undo();
      throw error;
    }
  }

  #workIn<T>(transaction: Transaction, work: Work<T>): Promise<T> {
    return this.#entered.with(transaction, async () => {
      const result = await work();
      await finishUnawaitedCalls();
      do {
        await this.turns.others;
        await transaction.checkHealth();
      } while (this.turns.others);
      return result;
    });
  }
}
