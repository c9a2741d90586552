import type { ConnectionOptions } from '../connection-options.ts';
import { STREAM_BATCH_SIZE, type Row } from '../driver.ts';
import { databaseFailure } from '../failures.ts';
import { Pool, type Poolable, type PoolLimits } from '../connections/pool.ts';
import { RowStream } from './row-stream.ts';
import { Spool, type SpoolBudget } from './spool.ts';

type StreamLimits = PoolLimits & Pick<ConnectionOptions, 'streamHoldTime' | 'streamBufferSize'>;
type Read<C> = (connection: C) => AsyncIterable<Row[]>;

interface Holder {
  readonly stream: RowStream;
  isOverdue: boolean;
}

/**
 * The connections for `for await`. Its reader sets the pace, and may be a download that stalls. So a stream gives its
 * connection back once another waits for one or `streamHoldTime` is over, and goes on from a temporary file.
 */
export class StreamPool<C extends Poolable> {
  readonly #pool: Pool<C>;
  readonly #holders = new Set<Holder>();
  readonly #budget: SpoolBudget;

  constructor(
    connect: () => Promise<C>,
    private readonly limits: StreamLimits,
  ) {
    this.#pool = new Pool(connect, limits, () => this.#holders.forEach((holder) => void this.#giveWay(holder)));
    this.#budget = { free: limits.streamBufferSize };
  }

  async *read(read: Read<C>): AsyncGenerator<Row[]> {
    const source = this.#pool.iterate((connection) => this.#hold({ stream, isOverdue: false }, read(connection)));
    const stream: RowStream = new RowStream(withLastAfterEnd(source), new Spool(this.#budget));
    try {
      for (let batch = await stream.next(); batch; batch = await stream.next()) yield batch;
    } finally {
      await stream.close();
    }
  }

  async close(): Promise<void> {
    await this.#pool.close();
    const error = databaseFailure('unavailable', 'the application has shut down.');
    await Promise.all([...this.#holders].map(({ stream }) => stream.cutOff(error)));
  }

  async *#hold(holder: Holder, batches: AsyncIterable<Row[]>): AsyncGenerator<Row[]> {
    const expire = (): void => {
      holder.isOverdue = true;
      void this.#giveWay(holder);
    };
    const timer = setTimeout(expire, this.limits.streamHoldTime).unref();
    this.#holders.add(holder);
    if (this.#pool.hasQueue) void this.#giveWay(holder);
    try {
      yield* batches;
    } finally {
      clearTimeout(timer);
      this.#holders.delete(holder);
    }
  }

  /** A stream whose rest is too large for the spool keeps its connection until that harms another. */
  async #giveWay(holder: Holder): Promise<void> {
    await holder.stream.readAhead();
    if (!holder.isOverdue || !this.#pool.hasQueue) return;
    const reason = 'a result that is larger than streamBufferSize was read too slowly, while others waited.';
    await holder.stream.cutOff(databaseFailure('unavailable', reason));
  }
}

/** A batch that is not full is the last, so its connection can go back before anybody reads it. */
async function* withLastAfterEnd(batches: AsyncIterable<Row[]>): AsyncGenerator<Row[]> {
  let last: Row[] | undefined;
  for await (const batch of batches) {
    if (batch.length < STREAM_BATCH_SIZE) last = batch;
    else yield batch;
  }
  if (last?.length) yield last;
}
