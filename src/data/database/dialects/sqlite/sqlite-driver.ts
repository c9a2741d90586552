import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { messageOf } from '../../../../base/errors/index.ts';
import type { MaybePromise } from '../../../../base/async/index.ts';
import type { ConnectionOptions } from '../../connection-options.ts';
import {
  givesArrays,
  STREAM_BATCH_SIZE,
  type Answers,
  type Driver,
  type Form,
  type Row,
  type Runner,
  type SqlValue,
} from '../../driver.ts';
import { databaseFailure } from '../../failures.ts';
import { Pool } from '../../connections/pool.ts';
import { StreamPool } from '../../streams/stream-pool.ts';
import { requireTimeToRun } from '../../timed-out-writes.ts';
import { SlowReads } from './slow-reads.ts';
import { SqliteConnection } from './sqlite-connection.ts';

const READER = 'PRAGMA busy_timeout = 5000; PRAGMA query_only = ON';
const WRITER = 'PRAGMA busy_timeout = 0; PRAGMA foreign_keys = ON';
const READ_ONLY = /^\s*(SELECT\b|WITH\b(?![^]*\b(INSERT|UPDATE|DELETE|REPLACE)\b))/i;
// In milliseconds.
const LONGEST_RETRY = 9;
const LONGEST_TURN = 250;

/**
 * Reads run at once on one connection, which sees only what is committed. Writes take turns on another, and wait for
 * other processes without blocking this one.
 */
export class SqliteDriver implements Driver {
  readonly #path: string;
  readonly #writers: Pool<SqliteConnection>;
  readonly #streams: StreamPool<SqliteConnection>;
  #reader!: SqliteConnection;
  #slowReads!: SlowReads;
  #busySince = 0;
  #releasedAt = -Infinity;

  private constructor(private readonly options: ConnectionOptions) {
    // Two connections cannot share a database in memory, so a temporary file stands in for one.
    this.#path = options.path ?? join(mkdtempSync(join(tmpdir(), 'millrace-')), 'Database.sqlite');
    this.#writers = new Pool(() => this.#openWriter(), { ...options, poolSize: 1 });
    this.#streams = new StreamPool(async () => this.#connect(READER), options);
  }

  static async open(options: ConnectionOptions): Promise<SqliteDriver> {
    const driver = new SqliteDriver(options);
    await driver.#writers.use(() => {});
    driver.#reader = driver.#connect(READER);
    driver.#slowReads = new SlowReads(driver.#reader, READER, { ...options, path: driver.#path });
    return driver;
  }

  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): MaybePromise<Answers[F]> {
    if (givesArrays(form) || READ_ONLY.test(sql)) {
      return this.#slowReads.takes(form, sql)
        ? this.#slowReads.run(form, sql, parameters)
        : this.#reader.run(form, sql, parameters);
    }
    const write = (writer: SqliteConnection): Answers[F] => {
      requireTimeToRun(form, sql);
      return writer.run(form, sql, parameters);
    };
    return this.#writers.use((writer) => this.#whenUnlocked(() => write(writer)));
  }

  transaction<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    return this.#writers.use((writer) => this.#transact(writer, work, this.options.queryTimeout));
  }

  changeSchema<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    return this.#writers.use(async (writer) => {
      const countViolations = (): number => writer.run('objects', 'PRAGMA foreign_key_check', []).length;
      const checkedWork = async (): Promise<T> => {
        const violations = countViolations();
        const result = await work(writer);
        if (countViolations() > violations) throw databaseFailure('reference', 'FOREIGN KEY constraint failed');
        return result;
      };
      // Changing a column means dropping its table, which foreign keys would forbid or cascade from.
      writer.run('script', 'PRAGMA foreign_keys = OFF', []);
      try {
        return await this.#transact(writer, checkedWork, Infinity);
      } finally {
        writer.run('script', 'PRAGMA foreign_keys = ON', []);
      }
    });
  }

  stream(sql: string, parameters: readonly SqlValue[]): AsyncIterable<Row[]> {
    return this.#streams.read(async function* (connection) {
      const batch: Row[] = [];
      for (const row of connection.iterate(sql, parameters)) {
        if (batch.push(row) < STREAM_BATCH_SIZE) continue;
        yield batch.splice(0);
        await setImmediate();
      }
      if (batch.length > 0) yield batch;
    });
  }

  async close(): Promise<void> {
    await this.#reader.close();
    await this.#slowReads.close();
    await this.#streams.close();
    // Leaves everything in the main file, so that it can be copied. If another process is busy, that one will.
    await this.#writers.use((writer) => writer.run('script', 'PRAGMA wal_checkpoint(TRUNCATE)', [])).catch(() => {});
    await this.#writers.close();
    if (this.options.path === undefined) rmSync(dirname(this.#path), { recursive: true, force: true });
  }

  #connect(pragmas: string): SqliteConnection {
    return new SqliteConnection(this.#path, pragmas, this.options.statementCacheSize);
  }

  async #openWriter(): Promise<SqliteConnection> {
    try {
      mkdirSync(dirname(this.#path), { recursive: true });
    } catch (error) {
      throw databaseFailure('unavailable', error);
    }
    const writer = this.#connect(WRITER);
    try {
      await this.#whenUnlocked(() => writer.run('script', 'PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL', []));
      return writer;
    } catch (error) {
      await writer.close();
      throw error;
    }
  }

  async #transact<T>(writer: SqliteConnection, work: (runner: Runner) => Promise<T>, timeout: number): Promise<T> {
    await this.#letOthersWrite();
    await this.#whenUnlocked(() => writer.run('script', 'BEGIN IMMEDIATE', []), timeout);
    try {
      const result = await work(writer);
      writer.run('script', 'COMMIT', []);
      return result;
    } finally {
      if (writer.inTransaction) writer.run('script', 'ROLLBACK', []);
      this.#releasedAt = performance.now();
    }
  }

  /** SQLite keeps no queue, so other processes get the lock only if it is free at a moment when they ask. */
  async #letOthersWrite(): Promise<void> {
    const now = performance.now();
    if (now - this.#releasedAt < LONGEST_RETRY) {
      if (now - this.#busySince < LONGEST_TURN) return;
      await setTimeout(LONGEST_RETRY + 1);
    }
    this.#busySince = performance.now();
  }

  async #whenUnlocked<T>(action: () => T, timeout = this.options.queryTimeout): Promise<T> {
    const deadline = performance.now() + timeout;
    for (;;) {
      try {
        return action();
      } catch (error) {
        if (!messageOf(error).includes('database is locked') || performance.now() > deadline) throw error;
      }
      await setTimeout(1 + Math.random() * (LONGEST_RETRY - 1));
    }
  }
}
