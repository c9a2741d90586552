import type { Execution } from '../../../base/execution/index.ts';
import type { Answers, Form, Row, Runner, SqlValue } from '../driver.ts';
import { databaseFailure, type FailureKind } from '../failures.ts';
import { onTimeOut, requireTimeToRun } from '../timed-out-writes.ts';

/** How long a statement may take, in milliseconds. */
export interface Timeouts {
  readonly timeout: number;
  /** After this time, `isServerSilent` tells a slow statement from a server that has vanished. */
  readonly doubtAfter: number;
  readonly isServerSilent: () => Promise<boolean>;
  /** How long the server has to confirm that a statement is cancelled. */
  readonly cancelTimeout: number;
}

/** The options that every engine with a server takes. */
export const SERVER_OPTIONS: readonly string[] = [
  'host',
  'port',
  'unix_socket',
  'dbname',
  'user',
  'password',
  'application_name',
  'ssl',
  'sslmode',
  'sslrootcert',
  'sslcert',
  'sslkey',
  'sslpassword',
];

/** The server's own limit, a little later than ours, ends a statement whose cancellation does not get through. */
const SERVER_TIMEOUT_MARGIN = 250;

/** One connection to a database server. */
export abstract class ServerConnection implements Runner {
  isBroken = false;
  protected inTransaction = false;
  /** Without it, a statement may take for ever. */
  protected timeouts: Timeouts | undefined;
  #running: Promise<unknown> | undefined;

  /** Statements take turns, so that none is sent after one that ended their transaction. */
  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): Promise<Answers[F]> {
    const send = (): Promise<unknown> => this.send(form, sql, parameters);
    const start = async (): Promise<unknown> => this.inTime(sql, send, requireTimeToRun(form, sql));
    const answer = this.#running ? this.#running.then(start) : start();
    const forget = (): void => {
      if (this.#running === running) this.#running = undefined;
    };
    const running = (this.#running = answer.then(forget, forget));
    return answer as Promise<Answers[F]>;
  }

  async transaction<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    await this.run('script', this.begin(), []);
    this.inTransaction = true;
    try {
      const result = await work(this);
      await this.run('script', 'COMMIT', []);
      return result;
    } catch (error) {
      if (!this.isBroken) await this.run('script', 'ROLLBACK', []).catch(() => (this.isBroken = true));
      throw error;
    } finally {
      this.inTransaction = false;
    }
  }

  /** Pins the settings of the session that we rely on. */
  setUp(timeouts: Timeouts | undefined): Promise<void> {
    this.timeouts = timeouts;
    return this.pinSession(timeouts && timeouts.timeout + SERVER_TIMEOUT_MARGIN);
  }

  /** Waits, within a transaction, for a lock on schema changes that lasts at least until its end. */
  abstract lockSchema(): Promise<void>;
  abstract stream(sql: string, parameters: readonly SqlValue[]): AsyncIterable<Row[]>;
  /** Never fails. */
  abstract close(): Promise<void>;
  protected abstract pinSession(statementTimeout: number | undefined): Promise<void>;
  protected abstract send(form: Form, sql: string, parameters: readonly SqlValue[]): Promise<unknown>;
  /** Asks the server, on another connection, to end the statement that is running on this one. */
  protected abstract cancel(): Promise<void>;
  protected abstract kindOf(error: unknown): FailureKind;

  protected begin(): string {
    return 'BEGIN';
  }

  /**
   * Cancels what takes too long, and still waits for its outcome. So a failure means that the statement has ended
   * without effect, and one that finished at the last moment counts as done.
   * @param writer An execution whose timeout cancels it too.
   */
  protected async inTime<T>(sql: string, ask: () => Promise<T>, writer?: Execution): Promise<T> {
    if (this.isBroken) throw databaseFailure('unavailable', 'the connection was lost.');
    let timer: NodeJS.Timeout | undefined;
    let stopListening: (() => void) | undefined;
    let isLate = false;
    let hasEnded = false;
    try {
      return await new Promise<T>((resolve, reject) => {
        const cancel = (patience: number): void => {
          if (hasEnded || isLate) return;
          // The cancellation might hit the next statement, so there must be none.
          isLate = this.isBroken = true;
          clearTimeout(timer);
          timer = setTimeout(reject, patience);
          this.cancel().catch(() => {});
        };
        const doubt = ({ timeout, doubtAfter, cancelTimeout, isServerSilent }: Timeouts): void => {
          timer = setTimeout(cancel, timeout - doubtAfter, cancelTimeout);
          // A server that is too busy for new connections may still be running the statement.
          if (timeout > doubtAfter) void isServerSilent().then((isSilent) => isSilent && cancel(0));
        };
        const { timeouts } = this;
        if (timeouts) {
          timer = setTimeout(doubt, timeouts.doubtAfter, timeouts);
          stopListening = writer && onTimeOut(writer, () => cancel(timeouts.cancelTimeout));
        }
        ask().then(resolve, reject);
      });
    } catch (error) {
      throw isLate ? databaseFailure('unavailable', 'it did not answer in time.') : this.failureOf(error, sql);
    } finally {
      hasEnded = true;
      stopListening?.();
      clearTimeout(timer);
    }
  }

  protected failureOf(error: unknown, sql: string): Error {
    const kind = this.kindOf(error);
    // After a deadlock MariaDB has ended the transaction, and would commit each further statement by itself.
    if (kind === 'unavailable' || kind === 'conflict') this.isBroken = true;
    return databaseFailure(kind, error, sql);
  }
}
