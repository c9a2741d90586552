import { createConnection, SqlError, type Connection, type UpsertResult } from 'mariadb';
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

const FAILURES: readonly [readonly number[], FailureKind][] = [
  [[1062, 1586], 'duplicate'],
  [[1216, 1217, 1451, 1452], 'reference'],
  [[1213], 'conflict'],
  [[1264, 1265, 1292, 1366, 1406], 'value'],
  [[1021, 1040, 1053, 1114, 1205, 1290, 1317, 1927], 'unavailable'],
];

const DAY_IN_SECONDS = 86_400;

export class MariadbConnection extends ServerConnection {
  private constructor(private readonly connection: Connection) {
    super();
    connection.on('error', () => (this.isBroken = true));
  }

  static async open(options: ConnectionOptions): Promise<MariadbConnection> {
    const { host, port, socket, database, user, password, connectTimeout } = options;
    const connection = await createConnection({
      host,
      port,
      socketPath: socket,
      database,
      user,
      password,
      connectTimeout,
      ssl: tlsOptionsOf(options),
      dateStrings: true,
      autoJsonMap: false,
      bigIntAsNumber: true,
      logParam: false,
      permitLocalInfile: false,
      prepareCacheLength: MAX_PREPARED_STATEMENTS,
      // The isolation level that PostgreSQL has, so that a transaction sees the row that it collided with.
      initSql: 'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
    });
    return new MariadbConnection(connection);
  }

  async lockSchema(): Promise<void> {
    const sql = `SELECT GET_LOCK(CONCAT('millrace.', MD5(DATABASE())), ${DAY_IN_SECONDS})`;
    const [row] = await this.run('arrays', sql, []);
    if (row?.[0] !== 1) throw this.failureOf(new Error('another process keeps the schema locked.'), sql);
  }

  async *stream(sql: string, parameters: readonly SqlValue[]): AsyncGenerator<Row[]> {
    // The server hangs up on a reader that pauses for longer than this.
    await this.run('script', `SET SESSION net_write_timeout = ${DAY_IN_SECONDS}`, []);
    const batch: Row[] = [];
    try {
      for await (const row of this.connection.queryStream({ sql, rowsAsArray: true }, parameters.map(bindable))) {
        if (batch.push(row as Row) === STREAM_BATCH_SIZE) yield batch.splice(0);
      }
    } catch (error) {
      throw this.failureOf(error, sql);
    }
    if (batch.length > 0) yield batch;
  }

  async close(): Promise<void> {
    if (this.isBroken) this.connection.destroy();
    else await this.connection.end().catch(() => {});
  }

  protected async send(form: Form, sql: string, parameters: readonly SqlValue[]): Promise<unknown> {
    if (form === 'script') return void (await this.connection.query(sql));
    const query = { sql, rowsAsArray: givesArrays(form) };
    const result = await this.connection.execute<unknown[] | UpsertResult>(query, parameters.map(bindable));
    if (Array.isArray(result)) return form === 'count' ? result.length : result;
    return form === 'count' ? result.affectedRows : [];
  }

  protected kindOf(error: unknown): FailureKind {
    if (!(error instanceof SqlError) || error.fatal || error.sqlState?.startsWith('08')) return 'unavailable';
    return FAILURES.find(([numbers]) => numbers.includes(error.errno))?.[1] ?? 'statement';
  }
}

function bindable(value: SqlValue): unknown {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}
