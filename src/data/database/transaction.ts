import type { MaybePromise } from '../../base/async/index.ts';
import type { Answers, Form, Runner, SqlValue } from './driver.ts';
import { runObserved } from './query-events.ts';

/** What a transaction shares with those that are nested in it. */
export interface Session {
  readonly runner: Runner;
  /** Ends a transaction whose work has stalled, so that it does not keep its locks and connection for ever. */
  watchdog?: NodeJS.Timeout | undefined;
  /** Settles when the server has answered all that it was sent. */
  answering?: Promise<unknown>;
}

/** A transaction, or one that is nested in another. */
export class Transaction {
  readonly depth: number;
  /** Runs last if this transaction is undone, but not if it has succeeded and one around it is. */
  onceUndone: (() => void) | undefined;
  #afterCommit: (() => unknown)[] = [];
  #afterRollback: (() => void)[] = [];
  #inner: Transaction | undefined;
  #failure: { readonly error: unknown } | undefined;
  #refusal: { readonly error: unknown } | undefined;
  #hasEnded = false;
  #isOver = false;
  #isUndone = false;

  constructor(
    readonly session: Session,
    readonly outer?: Transaction,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
    if (outer) outer.#inner = this;
  }

  /** Why its changes cannot last. One that has succeeded still fails with the one around it. */
  get failure(): { readonly error: unknown } | undefined {
    return this.#failure ?? this.outer?.failure;
  }

  /** Itself or, once it has ended, the transaction around it that goes on. */
  get running(): Transaction | undefined {
    const outer = this.outer?.running;
    if (this.outer && outer !== this.outer) return outer;
    return this.#hasEnded ? outer : this;
  }

  /** The one whose changes a statement sees right now. */
  get innermost(): Transaction {
    return this.#inner?.innermost ?? this;
  }

  /** Whether it has succeeded or been undone. */
  get isOver(): boolean {
    return this.#isOver;
  }

  get isRolledBack(): boolean {
    return this.#isUndone || this.outer?.isRolledBack === true;
  }

  isWithin(other: Transaction): boolean {
    return this === other || this.outer?.isWithin(other) === true;
  }

  throwIfFailed(): void {
    const { failure } = this;
    if (failure) throw failure.error;
  }

  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): MaybePromise<Answers[F]> {
    const { session, innermost } = this;
    session.watchdog?.refresh();
    const answer = runObserved(session.runner, form, sql, parameters);
    if (answer instanceof Promise) session.answering = answer.catch((error) => (innermost.#refusal ??= { error }));
    return answer;
  }

  /** After a failed statement, PostgreSQL answers COMMIT by rolling back, and reports no error. */
  async checkHealth(): Promise<void> {
    await this.session.answering;
    const refusal = this.#refusal;
    try {
      if (refusal) await this.session.runner.run('arrays', 'SELECT 1', []);
    } catch {
      throw refusal!.error;
    }
    this.throwIfFailed();
  }

  afterCommit(callback: () => unknown): void {
    this.#afterCommit.push(callback);
  }

  afterRollback(undo: () => void): void {
    this.#afterRollback.push(undo);
  }

  /** Lets nothing more be written. */
  fail(error: unknown): void {
    this.#failure ??= { error };
  }

  /** No statement may use its connection from now on. */
  end(): void {
    this.#hasEnded = true;
  }

  /** Returns the callbacks that are due. Those of a nested transaction pass to the one around it. */
  succeed(): (() => unknown)[] {
    const { outer } = this;
    const [callbacks, undos] = this.#close();
    if (outer === undefined) return callbacks;
    for (const callback of callbacks) outer.afterCommit(callback);
    for (const undo of undos) outer.afterRollback(undo);
    return [];
  }

  undo(): void {
    this.#inner?.undo();
    this.#isUndone = true;
    const { onceUndone } = this;
    const [, undos] = this.#close();
    for (const undo of undos.reverse()) undo();
    onceUndone?.();
  }

  #close(): [callbacks: (() => unknown)[], undos: (() => void)[]] {
    this.end();
    this.#isOver = true;
    this.onceUndone = undefined;
    if (this.outer && this.outer.#inner === this) this.outer.#inner = undefined;
    return [this.#afterCommit.splice(0), this.#afterRollback.splice(0)];
  }
}
