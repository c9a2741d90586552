import { hasErrorCode } from '../../base/errors/index.ts';
import type { MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import type { ConnectionOptions } from './connection-options.ts';
import type { Dialect } from './dialects/dialect.ts';
import { dialects } from './dialects/dialects.ts';
import type { Engine } from './dialects/engine.ts';
import { givesArrays, type Answers, type Driver, type Form, type Row, type SqlValue } from './driver.ts';
import { databaseError } from './errors.ts';
import { databaseFailure } from './failures.ts';
import { publishQuery, runObserved } from './query-events.ts';
import { SqlDates } from './sql-dates.ts';
import { placeholders } from './sql-text.ts';
import { despiteTimeout } from './timed-out-writes.ts';
import type { Transaction } from './transaction.ts';
import { Transactions } from './transactions.ts';

const READS = /^\s*SELECT\b/i;

/** Parameterised SQL with `?` placeholders, on every engine. It connects on first use. */
export class Database {
  readonly engine: Engine;
  /** @internal */
  readonly dialect: Dialect;
  /** @internal */
  readonly dates: SqlDates;
  /** @internal Takes a callback of `afterCommit` outside of a transaction, if a commit is still to come. */
  deferToCommit: ((callback: () => unknown) => boolean) | undefined;
  readonly #transactions: Transactions;
  #opening: Promise<Driver> | undefined;
  #preparing: Promise<Driver> | undefined;
  #driver: Driver | undefined;
  #isClosed = false;

  /** @internal */
  constructor(
    private readonly options: ConnectionOptions,
    private readonly setUp: { timeZone?: string; onOpen?: () => void; beforeFirstUse?: () => Promise<unknown> } = {},
  ) {
    this.engine = options.engine;
    this.dialect = dialects[options.engine];
    this.dates = new SqlDates(setUp.timeZone);
    this.#transactions = new Transactions(() => this.#driver ?? this.#prepare(), 2 * options.queryTimeout);
  }

  /** @internal Who sees the same rows. */
  get sharing(): 'process' | 'machine' | 'network' {
    if (!this.dialect.isEmbedded) return 'network';
    return this.options.path === undefined ? 'process' : 'machine';
  }

  /** @internal Those on this machine that hold it. */
  get files(): string[] {
    return this.sharing === 'machine' ? [this.options.path!] : [];
  }

  get inTransaction(): boolean {
    return this.#transactions.entered?.running !== undefined;
  }

  /** @internal The transaction with which the caller's changes stand or fall. */
  get currentTransaction(): Transaction | undefined {
    const { entered } = this.#transactions;
    return entered?.failure ? entered : entered?.running;
  }

  /** @internal The transaction whose uncommitted changes the caller's reads see. */
  get visibleTransaction(): Transaction | undefined {
    return this.#transactions.entered?.running?.innermost;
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

  /**
   * Commits if `work` succeeds, with every statement that it causes. One that is nested in another can fail alone, and
   * those that run side by side in a request or command take turns.
   *
   * @example
   * await database.transaction(async () => {
   *   await database.execute('UPDATE account SET cents = cents - ? WHERE name = ?', [500, 'Ann']);
   *   await database.execute('UPDATE account SET cents = cents + ? WHERE name = ?', [500, 'Bo']);
   * });
   */
  transaction<T>(work: () => MaybePromise<T>): Promise<T> {
    return this.#transactions.run(work, 'savepoint');
  }

  /** @internal A transaction that spares the savepoint: if it fails within another, so does that one. */
  atomically<T>(work: () => MaybePromise<T>): Promise<T> {
    return this.#transactions.run(work, 'join');
  }

  /** @internal Waits for the transactions beside the caller, and keeps further ones waiting until `work` is done. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.#transactions.turns.take(work);
  }

  /** @internal Whether `inTurn` would have to wait. */
  get isTurnTaken(): boolean {
    return this.#transactions.turns.others !== undefined;
  }

  /**
   * Calls back once the running transaction has committed, or else the changes of the request or command have.
   * If they fail, it never does. Where no commit is to come, it calls back at once.
   *
   * @example
   * tickets.add(ticket);
   * await database.afterCommit(() => search.index(ticket));
   */
  async afterCommit(callback: () => unknown): Promise<void> {
    if (this.currentTransaction || !this.deferToCommit?.(callback)) await this.afterTransaction(callback);
  }

  /** @internal Calls back once the statements so far have committed, which outside of a transaction they have. */
  async afterTransaction(callback: () => unknown): Promise<void> {
    const transaction = this.currentTransaction;
    if (transaction === undefined) await despiteTimeout(callback);
    else if (!transaction.failure) transaction.afterCommit(callback);
  }

  /** @internal */
  afterRollback(undo: () => void): void {
    const transaction = this.currentTransaction;
    if (transaction?.failure && transaction.running !== transaction) undo();
    else transaction?.afterRollback(undo);
  }

  /** @internal Synchronous for a read on SQLite. */
  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): MaybePromise<Answers[F]> {
    const { entered, turns } = this.#transactions;
    const transaction = entered?.running;
    if (entered && !givesArrays(form) && !READS.test(sql)) {
      // What is left of failed work must not commit on its own.
      entered.throwIfFailed();
      // Nor may a nested transaction that runs beside this statement undo it.
      if (transaction && turns.others) return turns.take(() => this.run(form, sql, parameters));
    }
    if (transaction) return transaction.run(form, sql, parameters);
    if (this.#driver) return runObserved(this.#driver, form, sql, parameters);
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
    this.setUp.onOpen?.();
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

  #prepare(): Promise<Driver> {
    return (this.#preparing ??= this.open()
      .then(async (driver) => {
        await despiteTimeout(() => this.setUp.beforeFirstUse?.());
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
