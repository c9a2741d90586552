import type { ConnectionOptions } from '../connection-options.ts';
import { databaseFailure } from '../failures.ts';

export interface Poolable {
  readonly isBroken: boolean;
  close(): Promise<void>;
}

export type PoolLimits = Pick<ConnectionOptions, 'poolSize' | 'queueSize' | 'queryTimeout'>;

/**
 * Lends at most `poolSize` connections, first come, first served. It connects only for a borrower, who gets the failure at
 * once, so an outage is reported promptly and needs no recovery.
 */
export class Pool<C extends Poolable> {
  readonly #idle: C[] = [];
  readonly #waiting = new Set<{ proceed: () => void; fail: (error: unknown) => void }>();
  #lent = 0;
  #isClosed = false;

  constructor(
    private readonly connect: () => Promise<C>,
    private readonly limits: PoolLimits,
    private readonly onQueued?: () => void,
  ) {}

  get hasQueue(): boolean {
    return this.#waiting.size > 0;
  }

  async use<T>(work: (connection: C) => T | Promise<T>): Promise<T> {
    const connection = await this.#borrow();
    try {
      return await work(connection);
    } finally {
      this.#takeBack(connection);
    }
  }

  async *iterate<T>(work: (connection: C) => AsyncIterable<T>): AsyncGenerator<T> {
    const connection = await this.#borrow();
    try {
      yield* work(connection);
    } finally {
      this.#takeBack(connection);
    }
  }

  /** Connections that are lent close when they come back. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#idle.splice(0).map((connection) => connection.close()));
  }

  async #borrow(): Promise<C> {
    if (this.#lent < this.limits.poolSize) this.#lent++;
    else await this.#waitForTurn();
    while (this.#idle.at(-1)?.isBroken) void this.#idle.pop()!.close();
    try {
      return this.#idle.pop() ?? (await this.connect());
    } catch (error) {
      // Those in line would only run into the same timeout, one after another.
      for (const waiter of this.#waiting) waiter.fail(error);
      this.#lent--;
      throw error;
    }
  }

  #takeBack(connection: C): void {
    this.#idle.push(connection);
    // What broke one has likely broken the idle ones unnoticed, and each would fail a request of its own.
    if (connection.isBroken || this.#isClosed) for (const idle of this.#idle.splice(0)) void idle.close();
    const [next] = this.#waiting;
    if (next) next.proceed();
    else this.#lent--;
  }

  #waitForTurn(): Promise<void> {
    if (this.#waiting.size >= this.limits.queueSize) {
      throw databaseFailure(
        'unavailable',
        `${this.#waiting.size} statements wait for a connection, which is queueSize.`,
      );
    }
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(waiter);
      };
      const waiter = { proceed: () => (leave(), resolve()), fail: (error: unknown) => (leave(), reject(error)) };
      const timeOut = (): void => waiter.fail(databaseFailure('unavailable', 'no connection became free in time.'));
      const timer = setTimeout(timeOut, this.limits.queryTimeout);
      this.#waiting.add(waiter);
      this.onQueued?.();
    });
  }
}
