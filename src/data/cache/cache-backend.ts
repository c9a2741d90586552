import type { MaybePromise } from '../../base/async/index.ts';

/** Who sees the same entries: this process, those that use the same folder, or every machine. */
export type Sharing = 'process' | 'machine' | 'network';

export interface CacheEntry {
  readonly data: Buffer;
  readonly tags: readonly string[];
  /** In milliseconds since 1970, or 0 for never. */
  readonly expiresAt: number;
}

/**
 * Keeps the entries of one cache. It may hand out expired ones, which the `Cache` in front of it ignores.
 *
 * @example
 * export class GridBackend implements CacheBackend {
 *   readonly sharing = 'network';
 *
 *   constructor(private readonly context: CacheBackendContext, private readonly grid: GridClient) {}
 *
 *   read(identifier: string) { return this.grid.get(this.context.cacheName, identifier); }
 *   // write, swap, remove, findByTag and flush
 * }
 */
export interface CacheBackend {
  readonly sharing: Sharing;
  /** For a store that makes room by dropping entries: the bytes that it holds. */
  readonly capacity?: number;
  read(identifier: string): MaybePromise<CacheEntry | undefined>;
  write(identifier: string, entry: CacheEntry): MaybePromise<void>;
  /** Writes only if the stored data is still `expected`, or still absent, as one atomic step. */
  swap(identifier: string, expected: Buffer | undefined, entry: CacheEntry): MaybePromise<boolean>;
  remove(identifier: string): MaybePromise<boolean>;
  findByTag(tag: string): MaybePromise<string[]>;
  flush(): MaybePromise<void>;
  /** Removes expired entries, where the store does not do so itself. */
  collectGarbage?(): MaybePromise<void>;
  close?(): MaybePromise<void>;
}

export function isExpired({ expiresAt }: Pick<CacheEntry, 'expiresAt'>): boolean {
  return expiresAt !== 0 && expiresAt <= Date.now();
}

export function holds(entry: CacheEntry | undefined, data: Buffer | undefined): boolean {
  return entry && data ? entry.data.equals(data) : !entry && !data;
}
