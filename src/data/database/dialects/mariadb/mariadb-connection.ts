import { SqlError, type Prepare, type UpsertResult } from 'mariadb';
import type { Dictionary } from '../../../../base/values/index.ts';
import type { ConnectionOptions } from '../../connection-options.ts';
import { givesArrays, STREAM_BATCH_SIZE, type Form, type Row, type SqlValue } from '../../driver.ts';
import type { FailureKind } from '../../failures.ts';
import { narrowIntegersIn } from '../../connections/integers.ts';
import { ServerConnection } from '../../connections/server-connection.ts';
import { StatementCache } from '../../connections/statement-cache.ts';
import { closeClient, openClient, type Client } from './mariadb-client.ts';
import { READ_SESSION, statementsToPin, timeLimitFor, type Session } from './mariadb-session.ts';

const FAILURES: readonly [readonly number[], FailureKind][] = [
  [[1062, 1586], 'duplicate'],
  [[1216, 1217, 1451, 1452], 'reference'],
  [[1213], 'conflict'],
  [[1264, 1265, 1292, 1366, 1406, 1525, 3140], 'value'],
  [[1021, 1040, 1053, 1114, 1205, 1290, 1317, 1927, 1969, 3024, 4031], 'unavailable'],
];

/** The statement was prepared, or its transaction began, before its table changed. */
const STALE = [1412, 1615];
const DAY_IN_SECONDS = 86_400;

/** The client's types leave the options out. */
interface Statement extends Prepare {
  execute<R>(values: unknown[], options?: { rowsAsArray: boolean }): Promise<R>;
}

export class MariadbConnection extends ServerConnection {
  readonly #statements: StatementCache<Statement>;
  #session!: Session;

  private constructor(
    private readonly client: Client,
    private readonly options: ConnectionOptions,
  ) {
    super();
    this.#statements = new StatementCache(options.statementCacheSize, (statement) => statement.close());
    client.connection.on('error', () => (this.isBroken = true));
  }

  static async open(options: ConnectionOptions): Promise<MariadbConnection> {
    return new MariadbConnection(await openClient(options), options);
  }

  async lockSchema(): Promise<void> {
    const sql = `SELECT GET_LOCK(CONCAT('millrace.', MD5(DATABASE())), ${DAY_IN_SECONDS})`;
    const [row] = await this.run('arrays', sql, []);
    if (row?.[0] !== 1) throw this.failureOf(new Error('another process keeps the schema locked.'), sql);
  }

  async *stream(sql: string, parameters: readonly SqlValue[]): AsyncGenerator<Row[]> {
    // The server would count the reader's pauses as the statement's time, and hang up after a long one.
    await this.run('script', `SET net_write_timeout = ${DAY_IN_SECONDS}, ${timeLimitFor(this.#session, 0)}`, []);
    const stream = this.client.connection.queryStream({ sql, rowsAsArray: true }, parameters.map(bindable));
    const rows = stream.on('error', () => {})[Symbol.asyncIterator]() as AsyncIterator<Row>;
    let isComplete = false;
    try {
      while (!isComplete) {
        const batch = await this.inTime(sql, () => nextBatchOf(rows));
        isComplete = batch.length < STREAM_BATCH_SIZE;
        yield batch;
      }
    } finally {
      // Hanging up is the only way to stop a server that is still sending.
      if (!isComplete) this.isBroken = true;
    }
  }

  async close(): Promise<void> {
    if (this.isBroken) this.client.socket.destroy(new Error('the connection was given up.'));
    else await closeClient(this.client);
  }

  protected async pinSession(statementTimeout = 0): Promise<void> {
    const reading = { sql: READ_SESSION, rowsAsArray: true };
    const read = (): Promise<[Session]> => this.client.connection.query(reading);
    [this.#session] = await this.inTime(READ_SESSION, read);
    for (const sql of statementsToPin(this.#session, statementTimeout)) await this.run('script', sql, []);
  }

  protected async send(form: Form, sql: string, parameters: readonly SqlValue[]): Promise<unknown> {
    if (form === 'script') return void (await this.client.connection.query(sql));
    let result: (Row | Dictionary)[] | UpsertResult;
    try {
      result = await this.#execute(form, sql, parameters);
    } catch (error) {
      if (this.isBroken || !(error instanceof SqlError && STALE.includes(error.errno))) throw error;
      this.#statements.delete(sql);
      result = await this.#execute(form, sql, parameters);
    }
    if (!Array.isArray(result)) return form === 'count' ? result.affectedRows : [];
    return form === 'count' ? result.length : result.map(narrowIntegersIn);
  }

  /** The whole connection, because an interrupted statement may answer as if it had finished. */
  protected async cancel(): Promise<void> {
    const other = await openClient(this.options);
    other.socket.setTimeout(this.options.connectTimeout, () => other.socket.destroy(new Error('timeout')));
    await other.connection.query(`KILL ${this.client.connection.threadId}`).finally(() => closeClient(other));
  }

  protected kindOf(error: unknown): FailureKind {
    if (!(error instanceof SqlError) || error.fatal || error.sqlState?.startsWith('08')) return 'unavailable';
    return FAILURES.find(([numbers]) => numbers.includes(error.errno))?.[1] ?? 'statement';
  }

  async #execute<R>(form: Form, sql: string, parameters: readonly SqlValue[]): Promise<R> {
    const known = this.#statements.get(sql);
    const statement: Statement = known ?? (await this.client.connection.prepare(sql));
    const isKept = known !== undefined || this.#statements.add(sql, statement);
    try {
      if (this.isBroken) throw new Error('the connection was lost.');
      return await statement.execute<R>(parameters.map(bindable), { rowsAsArray: givesArrays(form) });
    } finally {
      if (!isKept) statement.close();
    }
  }
}

async function nextBatchOf(rows: AsyncIterator<Row>): Promise<Row[]> {
  const batch: Row[] = [];
  while (batch.length < STREAM_BATCH_SIZE) {
    const row = await rows.next();
    if (row.done) break;
    batch.push(narrowIntegersIn(row.value));
  }
  return batch;
}

/** The client sends a number beyond 32 bits as a float, which MySQL does not take for a limit or an offset. */
function bindable(value: SqlValue): unknown {
  if (Number.isSafeInteger(value) && Math.abs(value as number) >= 2 ** 31 - 1) return BigInt(value as number);
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}
