import Libsql from 'libsql';
import { messageOf, MillraceError } from '../../../../base/errors/index.ts';
import { givesArrays, type Answers, type Form, type Row, type Runner, type SqlValue } from '../../driver.ts';
import { databaseFailure, type FailureKind } from '../../failures.ts';
import { narrowIntegersIn } from '../../connections/integers.ts';
import { StatementCache } from '../../connections/statement-cache.ts';
import { countParameters, hasSeveralStatements } from './sqlite-statement-check.ts';

const FAILURES: readonly [RegExp, FailureKind][] = [
  [/^UNIQUE constraint failed/, 'duplicate'],
  [/^FOREIGN KEY constraint failed/, 'reference'],
  [
    /^(LIKE or GLOB pattern too complex|Expression tree is too large|parser stack overflow|string or blob too big)/,
    'value',
  ],
  [/^(database (table )?is locked|database or disk is full|disk I\/O|unable to open|attempt to write)/, 'unavailable'],
];

interface Prepared {
  readonly statement: Libsql.Statement;
  readonly parameterCount: number;
  readonly givesRows: boolean;
  readonly isExplanation: boolean;
}

export class SqliteConnection implements Runner {
  readonly isBroken = false;
  readonly #database: Libsql.Database;
  readonly #statements: Record<'arrays' | 'single' | 'other', StatementCache<Prepared>>;
  readonly #failed = new WeakSet<Libsql.Statement>();

  constructor(path: string, pragmas: string, cacheSize: number) {
    const newCache = (): StatementCache<Prepared> => new StatementCache(cacheSize);
    this.#statements = { arrays: newCache(), single: newCache(), other: newCache() };
    try {
      this.#database = new Libsql(path);
      this.#database.exec(pragmas);
    } catch (error) {
      throw databaseFailure('unavailable', error);
    }
  }

  get inTransaction(): boolean {
    return this.#database.inTransaction;
  }

  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): Answers[F] {
    const statements = this.#statements[givesArrays(form) ? form : 'other'];
    try {
      if (form === 'script') return void this.#database.exec(sql) as Answers[F];
      let prepared = statements.get(sql);
      if (prepared === undefined) statements.add(sql, (prepared = this.#prepare(form, sql)));
      const { statement, parameterCount, givesRows } = prepared;
      const values = valuesFor(sql, parameterCount, parameters);
      if (form === 'single') return this.#single(statement, values) as Answers[F];
      if (form === 'arrays') return statement.all(values) as Answers[F];
      if (form === 'objects' && prepared.isExplanation)
        return explain(statement, values).map(narrowIntegersIn) as Answers[F];
      if (form === 'objects') return (statement.all(values) as Row[]).map(narrowIntegersIn) as Answers[F];
      // `run` stops at the first row, and until such a statement has ended nothing is committed.
      return (givesRows ? statement.all(values).length : statement.run(values).changes) as Answers[F];
    } catch (error) {
      throw failureOf(error, sql);
    }
  }

  /** The steps by which it would be run. None if it is faulty, which running it will report. */
  planOf(sql: string): string[] {
    try {
      const { statement } = this.#prepare('arrays', `EXPLAIN QUERY PLAN ${sql}`);
      return explain(statement, []).map((step) => String(step.at(-1)));
    } catch {
      return [];
    }
  }

  *iterate(sql: string, parameters: readonly SqlValue[]): Generator<Row> {
    let unfinished: Libsql.Statement | undefined;
    try {
      unfinished = this.#database.prepare(sql).raw(true);
      yield* unfinished.iterate(parameters.map(bindable)) as Iterable<Row>;
      unfinished = undefined;
    } catch (error) {
      unfinished = undefined;
      throw failureOf(error, sql);
    } finally {
      // An unfinished statement keeps its connection on an old snapshot, and only `get` resets one.
      unfinished?.get(parameters.map(bindable));
    }
  }

  async close(): Promise<void> {
    for (const statements of Object.values(this.#statements)) statements.clear();
    this.#database.close();
  }

  #prepare(form: Form, sql: string): Prepared {
    if (hasSeveralStatements(sql)) throw new Error('there are several, and each needs a call of its own.');
    const statement = this.#database.prepare(sql);
    if (givesArrays(form)) statement.raw(true);
    else statement.safeIntegers(true);
    return {
      statement,
      parameterCount: countParameters(sql),
      givesRows: statement.reader,
      isExplanation: /^\s*EXPLAIN\b/i.test(sql),
    };
  }

  /** After a failure or a call of `all`, `get` would silently keep the statement's earlier values. */
  #single(statement: Libsql.Statement, values: unknown[]): unknown[] {
    if (this.#failed.has(statement)) return statement.all(values);
    try {
      const row = statement.get(values);
      return row === undefined ? [] : [row];
    } catch (error) {
      this.#failed.add(statement);
      throw error;
    }
  }
}

/** EXPLAIN counts as running after its last row, and keeps its connection on an old snapshot until `get` resets it. */
function explain(statement: Libsql.Statement, values: unknown[]): Row[] {
  const steps = statement.all(values) as Row[];
  statement.get(values);
  return steps;
}

export function valuesFor(sql: string, count: number, parameters: readonly SqlValue[]): unknown[] {
  if (parameters.length >= count) return parameters.map(bindable);
  throw databaseFailure('statement', `it has ${count} parameters, and got values for ${parameters.length}.`, sql);
}

export function failureOf(error: unknown, sql: string): MillraceError {
  if (error instanceof MillraceError) return error;
  const kind = FAILURES.find(([pattern]) => pattern.test(messageOf(error)))?.[1];
  return databaseFailure(kind ?? 'statement', error, sql);
}

/** libsql aborts the process on a boolean, binds every number as a float, and cuts text at a NUL. */
function bindable(value: SqlValue): unknown {
  if (typeof value === 'string' && value.includes('\0')) throw databaseFailure('value', 'NUL in text');
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as number | boolean);
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}
