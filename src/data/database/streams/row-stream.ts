import type { Row } from '../driver.ts';
import type { Spool } from './spool.ts';

/** The batches of one statement, which can be read ahead into a spool so that their connection becomes free. */
export class RowStream {
  #source: AsyncIterator<Row[]> | undefined;
  #failure: { readonly error: unknown } | undefined;
  #lastStep: Promise<unknown> = Promise.resolve();
  #readingAhead: Promise<void> | undefined;

  constructor(
    source: AsyncIterator<Row[]>,
    private readonly spool: Spool,
  ) {
    this.#source = source;
  }

  /** Undefined at the end. */
  next(): Promise<Row[] | undefined> {
    return this.#inTurn(async () => {
      const batch = (await this.spool.shift()) ?? (await this.#pull());
      if (batch === undefined && this.#failure) throw this.#failure.error;
      return batch;
    });
  }

  /** Reads until the source has ended or the spool is full. */
  readAhead(): Promise<void> {
    return (this.#readingAhead ??= this.#fillSpool().finally(() => (this.#readingAhead = undefined)));
  }

  /** The reader gets the error after the rows that are spooled. */
  cutOff(error: Error): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#source) this.#failure = { error };
      await this.#leaveSource();
    });
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#leaveSource();
      await this.spool.discard();
    });
  }

  async #fillSpool(): Promise<void> {
    while (this.#source && !this.spool.isFull) {
      await this.#inTurn(async () => {
        const batch = await this.#pull();
        if (batch) await this.spool.push(batch);
      });
    }
  }

  async #pull(): Promise<Row[] | undefined> {
    try {
      const step = await this.#source?.next();
      if (step && !step.done) return step.value;
    } catch (error) {
      this.#failure = { error };
    }
    return (this.#source = undefined);
  }

  async #leaveSource(): Promise<void> {
    const source = this.#source;
    this.#source = undefined;
    // The connection sees to its own failures, and the reader has what it wanted.
    await source?.return?.().catch(() => {});
  }

  #inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#lastStep.then(step);
    this.#lastStep = result.catch(() => {});
    return result;
  }
}
