import Libsql from 'libsql';
import { messageOf, type MillraceError } from '../../../../base/errors/index.ts';
import {
  givesArrays,
  MAX_PREPARED_STATEMENTS,
  type Answers,
  type Form,
  type Row,
  type Runner,
  type SqlValue,
} from '../../driver.ts';
import { databaseFailure, type FailureKind } from '../../failures.ts';

const FAILURES: readonly [RegExp, FailureKind][] = [
  [/^UNIQUE constraint failed/, 'duplicate'],
  [/^FOREIGN KEY constraint failed/, 'reference'],
  [/^(LIKE or GLOB pattern too complex|NUL in text)/, 'value'],
  [/^(database (table )?is locked|database or disk is full|disk I\/O|unable to open|attempt to write)/, 'unavailable'],
];

export class SqliteConnection implements Runner {
  readonly isBroken = false;
  readonly #database: Libsql.Database;
  readonly #statements: Record<'arrays' | 'single' | 'other', Map<string, Libsql.Statement>> = {
    arrays: new Map(),
    single: new Map(),
    other: new Map(),
  };
  readonly #failed = new WeakSet<Libsql.Statement>();

  constructor(path: string, pragmas: string) {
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
      let statement = statements.get(sql);
      if (statement === undefined) {
        statement = givesArrays(form) ? this.#database.prepare(sql).raw(true) : this.#database.prepare(sql);
        if (statements.size === MAX_PREPARED_STATEMENTS) statements.delete(statements.keys().next().value!);
        statements.set(sql, statement);
      }
      const values = parameters.map(bindable);
      if (form === 'single') return this.#single(statement, values) as Answers[F];
      return (form === 'count' ? statement.run(values).changes : statement.all(values)) as Answers[F];
    } catch (error) {
      throw failureOf(error, sql);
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

function failureOf(error: unknown, sql: string): MillraceError {
  const kind = FAILURES.find(([pattern]) => pattern.test(messageOf(error)))?.[1];
  return databaseFailure(kind ?? 'statement', error, sql);
}

/** libsql aborts the process on a boolean, binds every number as a float, and cuts text at a NUL. */
function bindable(value: SqlValue): unknown {
  if (typeof value === 'string' && value.includes('\0')) throw new Error('NUL in text');
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as number | boolean);
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}
