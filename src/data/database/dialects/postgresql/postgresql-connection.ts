import pg from 'pg';
import type { ConnectionOptions } from '../../connection-options.ts';
import {
  givesArrays,
  MAX_PREPARED_STATEMENTS,
  STREAM_BATCH_SIZE,
  type Form,
  type Row,
  type SqlValue,
} from '../../driver.ts';
import type { FailureKind } from '../../failures.ts';
import { ServerConnection, tlsOptionsOf } from '../../server-driver.ts';
import { replaceInSql } from '../../sql-text.ts';
import { postgresqlSyntax } from './postgresql-syntax.ts';

const [BIGINT, JSON_TEXT, DATE, TIMESTAMP, JSON_BINARY] = [20, 114, 1082, 1114, 3802];
const SCHEMA_LOCK = 0x4d696c6c;
/** A server that has vanished never confirms the end of a connection. */
const FAREWELL_MILLISECONDS = 1000;

const FAILURES: readonly [RegExp, FailureKind][] = [
  [/^23505/, 'duplicate'],
  [/^2350[13]|^23001/, 'reference'],
  [/^40/, 'conflict'],
  [/^22/, 'value'],
  // 0A000 is what a prepared statement gets after a migration changed its columns. A new connection cures it.
  [/^(08(?!P01)|53|57|58|25006|0A000)/, 'unavailable'],
];

export class PostgresqlConnection extends ServerConnection {
  readonly #statements = new Map<string, { name: string; text: string }>();

  private constructor(private readonly client: pg.Client) {
    super();
    client.on('error', () => (this.isBroken = true));
    client.on('end', () => (this.isBroken = true));
  }

  static async open(options: ConnectionOptions): Promise<PostgresqlConnection> {
    const { socket, host, port, database, user, password } = options;
    const client = new pg.Client({
      host: socket ?? host,
      port,
      database,
      user,
      password,
      ssl: tlsOptionsOf(options),
      keepAlive: true,
      connectionTimeoutMillis: options.connectTimeout,
      types: { getTypeParser },
    });
    const connection = new PostgresqlConnection(client);
    await client.connect();
    return connection;
  }

  async lockSchema(): Promise<void> {
    await this.run('script', `SELECT pg_advisory_lock(${SCHEMA_LOCK})`, []);
  }

  async *stream(sql: string, parameters: readonly SqlValue[]): AsyncGenerator<Row[]> {
    await this.run('script', 'BEGIN READ ONLY', []);
    await this.run('count', `DECLARE entities NO SCROLL CURSOR FOR ${sql}`, parameters);
    for (;;) {
      const rows = await this.run('arrays', `FETCH ${STREAM_BATCH_SIZE} FROM entities`, []);
      if (rows.length === 0) return this.run('script', 'COMMIT', []);
      yield rows;
    }
  }

  async close(): Promise<void> {
    const cutOff = setTimeout(() => this.client.connection.stream.destroy(), FAREWELL_MILLISECONDS);
    await this.client.end().catch(() => {});
    clearTimeout(cutOff);
  }

  protected async send(form: Form, sql: string, values: readonly SqlValue[]): Promise<unknown> {
    if (form === 'script') {
      const { command } = await this.client.query(sql);
      // After a failed statement, the server answers COMMIT by rolling back, and calls that success.
      if (sql !== 'COMMIT' || command === 'COMMIT') return undefined;
      throw new pg.DatabaseError('the transaction had already failed.', 0, 'error');
    }
    const query = { ...this.#statementFor(sql), values: [...values] };
    if (givesArrays(form)) return (await this.client.query({ ...query, rowMode: 'array' })).rows;
    const result = await this.client.query(query);
    return form === 'count' ? (result.rowCount ?? 0) : result.rows;
  }

  protected kindOf(error: unknown): FailureKind {
    if (!(error instanceof pg.DatabaseError)) return 'unavailable';
    return FAILURES.find(([pattern]) => pattern.test(error.code ?? ''))?.[1] ?? 'statement';
  }

  #statementFor(sql: string): { name?: string; text: string } {
    const known = this.#statements.get(sql);
    if (known) return known;
    let count = 0;
    const text = replaceInSql(postgresqlSyntax, sql, /\?\??/, (mark) => (mark === '?' ? `$${++count}` : '?'));
    if (this.#statements.size === MAX_PREPARED_STATEMENTS) return { text };
    const statement = { name: `s${this.#statements.size}`, text };
    this.#statements.set(sql, statement);
    return statement;
  }
}

/** Values arrive as they do from the other engines: dates and JSON as text, and counts as numbers. */
function getTypeParser(type: number): (text: string) => unknown {
  if (type === DATE || type === TIMESTAMP || type === JSON_TEXT || type === JSON_BINARY) return String;
  if (type === BIGINT) return (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text));
  return pg.types.getTypeParser(type) as (text: string) => unknown;
}
