import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from './connection-options.ts';
import type { Answers, Driver, Form, Row, Runner, SqlValue } from './driver.ts';
import { databaseFailure, type FailureKind } from './failures.ts';
import { Pool } from './pool.ts';

/** How long a statement may take, in milliseconds. */
interface Timeouts {
  readonly timeout: number;
  /** After this time, `isServerSilent` tells a slow statement from a server that has vanished. */
  readonly doubtAfter: number;
  readonly isServerSilent: () => Promise<boolean>;
}

/** One connection to a database server. */
export abstract class ServerConnection implements Runner {
  isBroken = false;
  /** Without it, a statement may take for ever. */
  timeouts: Timeouts | undefined;

  async run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): Promise<Answers[F]> {
    if (this.isBroken) throw databaseFailure('unavailable', 'the connection was lost.');
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Answers[F]>((resolve, reject) => {
        const { timeouts } = this;
        const giveUp = (): void => reject(new Error('it did not answer in time.'));
        const doubt = ({ timeout, doubtAfter, isServerSilent }: Timeouts): void => {
          timer = setTimeout(giveUp, timeout - doubtAfter);
          if (timeout > doubtAfter) void isServerSilent().then((isSilent) => isSilent && giveUp());
        };
        if (timeouts) timer = setTimeout(doubt, timeouts.doubtAfter, timeouts);
        (this.send(form, sql, parameters) as Promise<Answers[F]>).then(resolve, reject);
      });
    } catch (error) {
      throw this.failureOf(error, sql);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Waits for a lock on schema changes that lasts as long as the connection. */
  abstract lockSchema(): Promise<void>;
  abstract stream(sql: string, parameters: readonly SqlValue[]): AsyncIterable<Row[]>;
  /** Never fails. */
  abstract close(): Promise<void>;
  protected abstract send(form: Form, sql: string, parameters: readonly SqlValue[]): Promise<unknown>;
  protected abstract kindOf(error: unknown): FailureKind;

  protected failureOf(error: unknown, sql: string): Error {
    const kind = this.kindOf(error);
    // After a deadlock MariaDB has ended the transaction, and would commit each further statement by itself.
    if (kind === 'unavailable' || kind === 'conflict') this.isBroken = true;
    return databaseFailure(kind, error, sql);
  }
}

export class ServerDriver implements Driver {
  readonly #pool: Pool<ServerConnection>;
  /** Apart from the others, because whoever reads a stream runs statements meanwhile. */
  readonly #streams: Pool<ServerConnection>;
  #probe: Promise<boolean> | undefined;

  constructor(
    private readonly options: ConnectionOptions,
    private readonly connect: (options: ConnectionOptions) => Promise<ServerConnection>,
  ) {
    const { poolSize, connectTimeout, queryTimeout: timeout } = options;
    const doubtAfter = Math.min(connectTimeout || timeout, timeout);
    const timeouts = timeout > 0 ? { timeout, doubtAfter, isServerSilent: () => this.#isServerSilent() } : undefined;
    this.#pool = new Pool(() => this.#open(timeouts), poolSize, timeout);
    this.#streams = new Pool(() => this.#open(), poolSize, timeout);
  }

  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): Promise<Answers[F]> {
    return this.#pool.use((connection) => connection.run(form, sql, parameters));
  }

  transaction<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    return this.#pool.use((connection) => transact(connection, work));
  }

  async changeSchema<T>(work: (runner: Runner) => Promise<T>): Promise<T> {
    const connection = await this.#open();
    try {
      await connection.lockSchema();
      return await transact(connection, work);
    } finally {
      await connection.close();
    }
  }

  stream(sql: string, parameters: readonly SqlValue[]): AsyncIterable<Row[]> {
    return this.#streams.iterate(async function* (connection) {
      let isComplete = false;
      try {
        yield* connection.stream(sql, parameters);
        isComplete = true;
      } finally {
        // Hanging up is the only way to stop a server that is still sending.
        if (!isComplete) connection.isBroken = true;
      }
    });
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

  async #open(timeouts?: Timeouts): Promise<ServerConnection> {
    try {
      return Object.assign(await this.connect(this.options), { timeouts });
    } catch (error) {
      throw databaseFailure('unavailable', error);
    }
  }
}

async function transact<T>(connection: ServerConnection, work: (runner: Runner) => Promise<T>): Promise<T> {
  await connection.run('script', 'BEGIN', []);
  try {
    const result = await work(connection);
    await connection.run('script', 'COMMIT', []);
    return result;
  } catch (error) {
    if (!connection.isBroken) await connection.run('script', 'ROLLBACK', []).catch(() => (connection.isBroken = true));
    throw error;
  }
}

export function tlsOptionsOf({ tls }: ConnectionOptions): { rejectUnauthorized: boolean; ca?: Buffer } | undefined {
  return tls && { rejectUnauthorized: tls.verify, ca: tls.authorityFile ? readFileSync(tls.authorityFile) : undefined };
}
