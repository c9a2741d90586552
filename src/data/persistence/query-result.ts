import type { MaybePromise } from '../../base/async/index.ts';
import { databaseError } from '../database/index.ts';
import type { Constraint } from './constraint.ts';
import type { Reader } from './reading/reader.ts';
import type { Selection } from './reading/select-compiler.ts';

/** Reads nothing until it is asked. Await it for an array, or use `for await` to hold only a few entities at a time. */
export class QueryResult<T extends object> implements PromiseLike<T[]>, AsyncIterable<T> {
  readonly #reader: Reader;
  readonly #selection: Selection;
  #entities: Promise<T[]> | undefined;

  /** @internal */
  constructor(reader: Reader, selection: Selection) {
    this.#reader = reader;
    this.#selection = selection;
  }

  toArray(): Promise<T[]> {
    return (this.#entities ??= new Promise((resolve) =>
      resolve(this.#reader.find(this.#selection) as MaybePromise<T[]>),
    ));
  }

  async count(): Promise<number> {
    return this.#entities ? (await this.#entities).length : this.#reader.count(this.#selection);
  }

  async first(): Promise<T | null> {
    const selection = { ...this.#selection, limit: Math.min(1, this.#selection.limit ?? 1) };
    return ((await (this.#entities ?? this.#reader.find(selection)))[0] ?? null) as T | null;
  }

  /** A part of the result, which the database cuts out. */
  slice(start: number, end?: number): QueryResult<T> {
    const { offset = 0, limit = Infinity } = this.#selection;
    const length = Math.max(0, Math.min(limit, end === undefined ? Infinity : checkedCount(end)) - checkedCount(start));
    const range = { offset: offset + start, limit: length === Infinity ? undefined : length };
    return new QueryResult(this.#reader, { ...this.#selection, ...range });
  }

  /** @internal Those that meet a further constraint, which applies before any limit and offset. */
  narrow(further: Constraint): QueryResult<T> {
    const { constraint } = this.#selection;
    const both: Constraint = constraint ? { kind: 'and', constraints: [constraint, further] } : further;
    return new QueryResult(this.#reader, { ...this.#selection, constraint: both });
  }

  // oxlint-disable-next-line unicorn/no-thenable -- awaiting is how it loads
  then<A = T[], B = never>(
    onLoaded?: ((entities: T[]) => A | PromiseLike<A>) | null,
    onFailed?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.toArray().then(onLoaded, onFailed);
  }

  [Symbol.asyncIterator](): AsyncIterator<T> {
    return this.#reader.iterate(this.#selection) as AsyncIterator<T>;
  }
}

/** Limits and offsets mostly come from a page number in the URL, so a wrong one is the client's mistake. */
export function checkedCount(count: number): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw databaseError('QUERY_INVALID', `A limit or offset must be a whole number from 0, not ${count}.`, {
    status: 400,
  });
}
