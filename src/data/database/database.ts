import { hasErrorCode } from '../../base/errors/index.ts';
import type { MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { ExecutionSlot, isInExecution, runInExecution } from '../../base/execution/index.ts';
import type { ConnectionOptions } from './connection-options.ts';
import type { Dialect } from './dialects/dialect.ts';
import { dialects } from './dialects/dialects.ts';
import type { Engine } from './dialects/engine.ts';
import type { Answers, Driver, Form, Row, Runner, SqlValue } from './driver.ts';
import { databaseError } from './errors.ts';
import { databaseFailure } from './failures.ts';
import { publishQuery, runObserved } from './query-events.ts';
import { SqlDates } from './sql-dates.ts';
import { placeholders } from './sql-text.ts';

interface Transaction {
  /** Undefined once it has ended: work that outlives a transaction must not use its connection. */
  runner: Runner | undefined;
  /** Why it can no longer commit. */
  failure?: { readonly error: unknown };
  /** Ends a transaction whose work has stalled, so that it does not keep its locks and connection for ever. */
  watchdog?: NodeJS.Timeout;
  readonly afterCommit: (() => unknown)[];
  readonly afterRollback: (() => void)[];
}

/** Parameterised SQL with `?` placeholders, on every engine. It connects on first use. */
export class Database {
  readonly engine: Engine;
  /** @internal */
  readonly dialect: Dialect;
  /** @internal */
  readonly dates: SqlDates;
  readonly #transaction = new ExecutionSlot<Transaction>('A transaction');
  #opening: Promise<Driver> | undefined;
  #preparing: Promise<Driver> | undefined;
  #driver: Driver | undefined;
  #isClosed = false;

  /** @internal */
  constructor(
    private readonly options: ConnectionOptions,
    private readonly setUp: { timeZone?: string; beforeFirstUse?: () => Promise<unknown> } = {},
  ) {
    this.engine = options.engine;
    this.dialect = dialects[options.engine];
    this.dates = new SqlDates(setUp.timeZone);
  }

  /** @internal Who sees the same rows. */
  get sharing(): 'process' | 'machine' | 'network' {
    if (!this.dialect.isEmbedded) return 'network';
    return this.options.path === undefined ? 'process' : 'machine';
  }

  get inTransaction(): boolean {
    return this.#transaction.get()?.runner !== undefined;
  }

  async query<Result = Dictionary>(sql: string, parameters: readonly unknown[] = []): Promise<Result[]> {
    return (await this.run('objects', sql, this.toSqlValues(parameters))) as Result[];
  }

  /** Returns the number of rows that the statement matched. */
  async execute(sql: string, parameters: readonly unknown[] = []): Promise<number> {
    return this.run('count', sql, this.toSqlValues(parameters));
  }

  /** Returns false if a unique value is taken. A running transaction carries on. */
  async insertIfAbsent(table: string, row: Dictionary): Promise<boolean> {
    const insert = this.#insertInto(table, row);
    const { skipDuplicates } = this.dialect.syntax;
    if (skipDuplicates) return (await this.execute(`${insert} ${skipDuplicates}`, Object.values(row))) > 0;
    try {
      return (await this.execute(insert, Object.values(row))) > 0;
    } catch (error) {
      if (hasErrorCode(error, 'DATABASE_DUPLICATE')) return false;
      throw error;
    }
  }

  /** Inserts the row, or overwrites the one with the same key. */
  async upsert(table: string, row: Dictionary, keyColumns: readonly string[]): Promise<void> {
    const names = Object.keys(row).map((name) => this.quote(name));
    const key = keyColumns.map((name) => this.quote(name));
    const onConflict = this.dialect.syntax.overwriteDuplicates(names, key);
    await this.execute(`${this.#insertInto(table, row)} ${onConflict}`, Object.values(row));
  }

  /** Quotes the name of a table or column. */
  quote(name: string): string {
    return this.dialect.syntax.quote(name);
  }

  /** Commits if `work` succeeds. Every statement that `work` causes is part of it, inner transactions included. */
  async transaction<T>(work: () => MaybePromise<T>): Promise<T> {
    if (!isInExecution()) return runInExecution(() => this.transaction(work));
    const outer = this.#transaction.get();
    if (outer?.failure) throw outer.failure.error;
    if (outer?.runner) return this.#join(outer, work);
    const transaction: Transaction = { runner: undefined, afterCommit: [], afterRollback: [] };
    const driver = this.#driver ?? (await this.#prepare());
    let result: T;
    try {
      result = await driver.transaction((runner) => this.#workIn(transaction, runner, work));
    } catch (error) {
      transaction.failure = { error };
      for (const undo of transaction.afterRollback.reverse()) undo();
      throw error;
    }
    for (const callback of transaction.afterCommit) await callback();
    return result;
  }

  /** Calls back once the running transaction has committed, or at once if there is none. */
  async afterCommit(callback: () => unknown): Promise<void> {
    if (this.inTransaction) this.#transaction.get()!.afterCommit.push(callback);
    else await callback();
  }

  /** @internal */
  afterRollback(undo: () => void): void {
    this.#transaction.get()?.afterRollback.push(undo);
  }

  /** @internal Synchronous for a read on SQLite. */
  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): MaybePromise<Answers[F]> {
    const transaction = this.#transaction.get();
    // What is left of failed work must not commit on its own.
    if (transaction?.failure && form === 'count') throw transaction.failure.error;
    transaction?.watchdog?.refresh();
    const runner = transaction?.runner ?? this.#driver;
    if (runner) return runObserved(runner, form, sql, parameters);
    return this.#prepare().then((driver) => runObserved(driver, form, sql, parameters));
  }

  /** @internal */
  async *stream(sql: string, parameters: readonly SqlValue[]): AsyncGenerator<Row[]> {
    const driver = await this.#prepare();
    const start = performance.now();
    let failure: unknown;
    try {
      yield* driver.stream(sql, parameters);
    } catch (error) {
      throw (failure = error);
    } finally {
      publishQuery(sql, parameters, start, failure);
    }
  }

  /** @internal */
  toSqlValues(parameters: readonly unknown[]): SqlValue[] {
    return parameters.map((value) => {
      if (value instanceof Date) return this.dates.format(value);
      if (value === null || value instanceof Uint8Array) return value;
      if (/^(string|number|bigint|boolean)$/.test(typeof value)) return value as SqlValue;
      throw databaseError('QUERY_INVALID', `A parameter of the type ${typeof value} cannot be sent to a database.`);
    });
  }

  /** @internal The driver as it is before `beforeFirstUse`, for those who change the schema. */
  open(): Promise<Driver> {
    if (this.#isClosed) return Promise.reject(databaseFailure('unavailable', 'the application has shut down.'));
    return (this.#opening ??= this.dialect.openDriver(this.options).catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    }));
  }

  /** @internal */
  async close(): Promise<void> {
    const opening = this.#opening;
    await this.#preparing?.catch(() => {});
    this.#isClosed = true;
    this.#opening = this.#preparing = this.#driver = undefined;
    await (await opening?.catch(() => undefined))?.close();
  }

  async #workIn<T>(transaction: Transaction, runner: Runner, work: () => MaybePromise<T>): Promise<T> {
    transaction.runner = runner;
    try {
      const result = await new Promise<T>((resolve, reject) => {
        const giveUp = (): void => reject(databaseFailure('unavailable', 'a transaction was idle for too long.'));
        transaction.watchdog = setTimeout(giveUp, 2 * this.options.queryTimeout);
        this.#transaction.with(transaction, async () => work()).then(resolve, reject);
      });
      if (transaction.failure) throw transaction.failure.error;
      return result;
    } catch (error) {
      transaction.failure = { error };
      throw error;
    } finally {
      clearTimeout(transaction.watchdog);
      transaction.runner = transaction.watchdog = undefined;
    }
  }

  async #join<T>(transaction: Transaction, work: () => MaybePromise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      // Half of the inner work may be written, so catching its error must not let the whole commit.
      transaction.failure ??= { error };
      throw error;
    }
  }

  #prepare(): Promise<Driver> {
    return (this.#preparing ??= this.open()
      .then(async (driver) => {
        await this.setUp.beforeFirstUse?.();
        return (this.#driver = driver);
      })
      .catch((error: unknown) => {
        this.#preparing = undefined;
        throw error;
      }));
  }

  #insertInto(table: string, row: Dictionary): string {
    const names = Object.keys(row).map((name) => this.quote(name));
    return `INSERT INTO ${this.quote(table)} (${names.join(', ')}) VALUES (${placeholders(names.length)})`;
  }
}
