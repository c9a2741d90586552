import { hasErrorCode } from '../../../base/errors/index.ts';
import type { ConnectionOptions } from '../connection-options.ts';
import type { Answers, Driver, Form, Row, Runner, SqlValue } from '../driver.ts';
import { databaseFailure } from '../failures.ts';
import { Pool } from './pool.ts';
import type { ServerConnection, Timeouts } from './server-connection.ts';
import { StreamPool } from '../streams/stream-pool.ts';

export class ServerDriver implements Driver {
  readonly #pool: Pool<ServerConnection>;
  /** Apart from the others, because whoever reads a stream runs statements meanwhile. */
  readonly #streams: StreamPool<ServerConnection>;
  #probe: Promise<boolean> | undefined;

  constructor(
    private readonly options: ConnectionOptions,
    private readonly connect: (options: ConnectionOptions) => Promise<ServerConnection>,
  ) {
    const { connectTimeout, queryTimeout } = options;
    const timeouts: Timeouts = {
      timeout: queryTimeout,
      doubtAfter: Math.min(connectTimeout, queryTimeout),
      isServerSilent: () => this.#isServerSilent(),
      cancelTimeout: Math.min(connectTimeout, Math.max(queryTimeout, 500)),
    };
    this.#pool = new Pool(() => this.#open(timeouts), options);
    this.#streams = new StreamPool(() => this.#open(timeouts), options);
  }

  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): Promise<Answers[F]> {
    return this.#pool.use((connection) => connection.run(form, sql, parameters));
  }

  transaction<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    return this.#pool.use((connection) => connection.transaction(work));
  }

  async changeSchema<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    const connection = await this.#open(undefined);
    try {
      return await connection.transaction(async () => {
        await connection.lockSchema();
        return work(connection);
      });
    } finally {
      await connection.close();
    }
  }

  stream(sql: string, parameters: readonly SqlValue[]): AsyncIterable<Row[]> {
    return this.#streams.read((connection) => connection.stream(sql, parameters));
  }

  async close(): Promise<void> {
    await Promise.all([this.#pool.close(), this.#streams.close()]);
  }

  /** Whether a new connection times out too. A server that refuses one, as a full one does, is still there. */
  #isServerSilent(): Promise<boolean> {
    const start = performance.now();
    return (this.#probe ??= this.connect(this.options)
      .then(
        (connection) => (void connection.close(), false),
        () => performance.now() - start > 0.9 * this.options.connectTimeout,
      )
      .finally(() => (this.#probe = undefined)));
  }

  async #open(timeouts: Timeouts | undefined): Promise<ServerConnection> {
    let connection: ServerConnection | undefined;
    try {
      connection = await this.connect(this.options);
      await connection.setUp(timeouts);
      return connection;
    } catch (error) {
      void connection?.close();
      const isExplained = hasErrorCode(error, 'DATABASE_UNAVAILABLE') || hasErrorCode(error, 'DATABASE_SETTINGS');
      throw isExplained ? error : databaseFailure('unavailable', connection ? (error as Error).cause : error);
    }
  }
}
