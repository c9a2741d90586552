import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, MillraceError } from '../../base/errors/index.ts';
import { andThen, attempt, KeyedQueue, type MaybePromise } from '../../base/async/index.ts';
import { isExpired, type CacheBackend, type CacheEntry, type Sharing } from './cache-backend.ts';
import type { Codec } from './cache-codecs.ts';
import { cacheError } from './errors.ts';

export interface CacheEntryOptions {
  readonly tags?: readonly string[];
  /** In seconds. 0 is unlimited, and the default is the cache's `defaultLifetime`. */
  readonly lifetime?: number;
}

export interface CacheSetup {
  readonly name: string;
  readonly backend: CacheBackend;
  /** In place of the backend's own, where the shutdown may have come to it already. */
  readonly close?: (() => Promise<void>) | undefined;
  readonly codec: Codec;
  readonly defaultLifetime: number;
  /** Hears of failures that no caller waits for. */
  readonly report: (error: unknown) => void;
}

const MAX_NAME_LENGTH = 250;
const MAX_SWAP_ATTEMPTS = 200;
const GARBAGE_INTERVAL = 10 * 60_000;
const REMOVAL_BATCH = 50;

/** Values by identifier, with tags and lifetimes. Values are copied in and out, whichever backend keeps them. */
export class Cache<T = unknown> {
  readonly name: string;
  readonly sharing: Sharing;
  readonly #setup: CacheSetup;
  readonly #updates = new KeyedQueue();
  #nextCollectionAt = Date.now() + Math.random() * GARBAGE_INTERVAL;
  #collection: MaybePromise<void> = undefined;
  #outage: { at: number; error?: Error } = { at: 0 };

  /** @internal */
  constructor(setup: CacheSetup) {
    this.name = setup.name;
    this.sharing = setup.backend.sharing;
    this.#setup = setup;
  }

  get(identifier: string): MaybePromise<T | undefined> {
    return andThen(this.#read(identifier), (entry) => this.#valueOf(entry));
  }

  has(identifier: string): MaybePromise<boolean> {
    return andThen(this.get(identifier), (value) => value !== undefined);
  }

  set(identifier: string, value: T, options: CacheEntryOptions = {}): MaybePromise<void> {
    this.#checkName('identifier', identifier);
    const entry = this.#entryFor(value, options);
    this.#collectGarbageWhenDue();
    return this.#use((backend) => backend.write(identifier, entry));
  }

  /**
   * Replaces a value by what `change` makes of it, atomically also between processes, and returns the new value.
   * `change` runs again if someone else wrote meanwhile. If it returns undefined, nothing is written.
   */
  update<Next extends T | undefined>(
    identifier: string,
    change: (value: T | undefined) => Next,
    options: CacheEntryOptions | ((value: T) => CacheEntryOptions) = {},
  ): Promise<Next> {
    return this.#swap(identifier, change, (value) =>
      this.#entryFor(value, typeof options === 'function' ? options(value) : options),
    );
  }

  /** Counts atomically and returns the new count. The lifetime runs from the first count. */
  increment(identifier: string, options: CacheEntryOptions & { readonly by?: number } = {}): Promise<number> {
    const add = (count: T | undefined): T => (Number(count ?? 0) + (options.by ?? 1)) as T;
    return this.#swap(identifier, add, (count, previous) => {
      const entry = this.#entryFor(count, options);
      return previous && !isExpired(previous) ? { ...previous, data: entry.data } : entry;
    }) as Promise<number>;
  }

  /** Whether there was an entry to remove. */
  remove(identifier: string): MaybePromise<boolean> {
    this.#checkName('identifier', identifier);
    return this.#use((backend) => backend.remove(identifier));
  }

  async getByTag(tag: string): Promise<Map<string, T>> {
    const values = new Map<string, T>();
    for (const identifier of await this.#findByTag(tag)) {
      const value = await this.get(identifier);
      if (value !== undefined) values.set(identifier, value);
    }
    return values;
  }

  /** Removes the entries that have any of the tags, and returns how many there were. */
  async flushByTag(...tags: string[]): Promise<number> {
    let count = 0;
    for (const tag of tags) {
      const identifiers = await this.#findByTag(tag);
      while (identifiers.length > 0) {
        const removals = identifiers.splice(-REMOVAL_BATCH).map((identifier) => this.remove(identifier));
        count += (await Promise.all(removals)).filter(Boolean).length;
      }
    }
    return count;
  }

  flush(): MaybePromise<void> {
    return this.#use((backend) => backend.flush());
  }

  /** Frees the room of expired entries. A cache that is written to does this on its own. */
  collectGarbage(): MaybePromise<void> {
    return this.#use((backend) => backend.collectGarbage?.());
  }

  /** @internal The bytes past which the backend drops entries that have not expired. */
  get capacity(): number {
    return this.#setup.backend.capacity ?? Infinity;
  }

  /** @internal The bytes that a value takes. */
  sizeOf(value: T): number {
    return this.#entryFor(value, {}).data.length;
  }

  /** @internal */
  async close(): Promise<void> {
    await this.#collection;
    const { close, backend } = this.#setup;
    await (close ? close() : backend.close?.());
  }

  #swap<Next extends T | undefined>(
    identifier: string,
    change: (value: T | undefined) => Next,
    entryFor: (value: T, previous: CacheEntry | undefined) => CacheEntry,
  ): Promise<Next> {
    this.#collectGarbageWhenDue();
    const run = async (): Promise<Next> => {
      for (let attempts = 0; attempts < MAX_SWAP_ATTEMPTS; attempts++) {
        const previous = await this.#read(identifier);
        const value = change(this.#valueOf(previous));
        if (value === undefined) return value;
        const entry = entryFor(value as T, previous);
        if (await this.#use((backend) => backend.swap(identifier, previous?.data, entry))) return value;
        await sleep(Math.random() * Math.min(attempts, 20));
      }
      throw cacheError('CACHE_UNAVAILABLE', `Too many processes change one entry of the cache "${this.name}".`);
    };
    // The queue spares this process from racing itself. Those waiting in it share the fate of the one in front,
    // or a hanging store would cost each of them a timeout in turn.
    const queuedAt = performance.now();
    return this.#updates.run(identifier, () =>
      this.#outage.at > queuedAt ? Promise.reject(this.#outage.error) : run(),
    );
  }

  #read(identifier: string): MaybePromise<CacheEntry | undefined> {
    this.#checkName('identifier', identifier);
    return this.#use((backend) => backend.read(identifier));
  }

  #findByTag(tag: string): MaybePromise<string[]> {
    this.#checkName('tag', tag);
    return this.#use((backend) => backend.findByTag(tag));
  }

  #valueOf(entry: CacheEntry | undefined): T | undefined {
    if (entry === undefined || isExpired(entry)) return undefined;
    try {
      return this.#setup.codec.decode(entry.data) as T;
    } catch {
      // A damaged entry is a miss, and the next write replaces it.
      return undefined;
    }
  }

  #entryFor(value: T, { tags = [], lifetime = this.#setup.defaultLifetime }: CacheEntryOptions): CacheEntry {
    for (const tag of tags) this.#checkName('tag', tag);
    if (!(lifetime >= 0 && Number.isFinite(lifetime))) throw this.#invalid(`${lifetime} is no number of seconds.`);
    const expiresAt = lifetime === 0 ? 0 : Date.now() + Math.ceil(lifetime * 1000);
    try {
      return { data: this.#setup.codec.encode(value), tags: [...new Set(tags)], expiresAt };
    } catch (cause) {
      throw this.#invalid(messageOf(cause));
    }
  }

  #checkName(what: string, name: string): void {
    if (typeof name === 'string' && name !== '' && name.length <= MAX_NAME_LENGTH && !/\p{Cs}/u.test(name)) return;
    throw this.#invalid(`Each ${what} is a text of 1 to ${MAX_NAME_LENGTH} characters.`);
  }

  #invalid(problem: string): Error {
    return cacheError('CACHE_ENTRY_INVALID', `The cache "${this.name}" can't take this entry: ${problem}`);
  }

  #use<R>(operation: (backend: CacheBackend) => MaybePromise<R>): MaybePromise<R> {
    return attempt(
      () => operation(this.#setup.backend),
      (cause) => {
        if (cause instanceof MillraceError && cause.status !== 503) throw cause;
        const reason = `The cache "${this.name}" is unavailable: ${messageOf(cause)}`;
        this.#outage = { at: performance.now(), error: cacheError('CACHE_UNAVAILABLE', reason, { cause }) };
        throw this.#outage.error;
      },
    );
  }

  #collectGarbageWhenDue(): void {
    if (Date.now() < this.#nextCollectionAt) return;
    this.#nextCollectionAt = Date.now() + GARBAGE_INTERVAL;
    this.#collection = attempt(() => this.collectGarbage(), this.#setup.report);
  }
}
