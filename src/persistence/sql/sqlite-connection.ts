import Libsql from 'libsql';
import { messageOf, type MillraceError } from '../../common/errors.ts';
import {
  givesArrays,
  MAX_PREPARED_STATEMENTS,
  type Answers,
  type Form,
  type Row,
  type Runner,
  type SqlValue,
} from './driver.ts';
import { databaseFailure, type FailureKind } from './failures.ts';

const FAILURES: readonly [RegExp, FailureKind][] = [
  [/^UNIQUE constraint failed/, 'duplicate'],
  [/^FOREIGN KEY constraint failed/, 'reference'],
  [/^(LIKE or GLOB pattern too complex|NUL in text)/, 'value'],
  [/^(database (table )?is locked|database or disk is full|disk I\/O|unable to open|attempt to write)/, 'unavailable'],
];

export class SqliteConnection implements Runner {
  readonly isBroken = false;
  readonly #database: Libsql.Database;
  readonly #statements = { arrays: new Map<string, Libsql.Statement>(), other: new Map<string, Libsql.Statement>() };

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
    const statements = givesArrays(form) ? this.#statements.arrays : this.#statements.other;
    try {
      if (form === 'script') return void this.#database.exec(sql) as Answers[F];
      let statement = statements.get(sql);
      if (statement === undefined) {
        statement = givesArrays(form) ? this.#database.prepare(sql).raw(true) : this.#database.prepare(sql);
        if (statements.size === MAX_PREPARED_STATEMENTS) statements.delete(statements.keys().next().value!);
        statements.set(sql, statement);
      }
      const values = parameters.map(bindable);
      return answer(statement, form, values) as Answers[F];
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
    this.#statements.arrays.clear();
    this.#statements.other.clear();
    this.#database.close();
  }
}

function answer(statement: Libsql.Statement, form: Form, values: unknown[]): unknown {
  if (form === 'count') return statement.run(values).changes;
  if (form !== 'single') return statement.all(values);
  const row = statement.get(values);
  return row === undefined ? [] : [row];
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
