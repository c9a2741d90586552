import { LRUCache } from 'lru-cache';
import { holds, isExpired, type CacheBackend, type CacheEntry } from '../cache-backend.ts';

const ENTRY_OVERHEAD = 500;

/** Keeps entries in this process, and drops the least recently used when it is full. */
export class MemoryBackend implements CacheBackend {
  readonly sharing = 'process';
  readonly #entries: LRUCache<string, CacheEntry>;

  constructor(maximumSize = 64 * 2 ** 20) {
    this.#entries = new LRUCache({ maxSize: maximumSize, sizeCalculation: ({ data }) => data.length + ENTRY_OVERHEAD });
  }

  read(identifier: string): CacheEntry | undefined {
    return this.#entries.get(identifier);
  }

  write(identifier: string, entry: CacheEntry): void {
    this.#entries.set(identifier, entry);
  }

  swap(identifier: string, expected: Buffer | undefined, entry: CacheEntry): boolean {
    if (!holds(this.read(identifier), expected)) return false;
    this.write(identifier, entry);
    return true;
  }

  remove(identifier: string): boolean {
    return this.#entries.delete(identifier);
  }

  findByTag(tag: string): string[] {
    return [...this.#entries].filter(([, { tags }]) => tags.includes(tag)).map(([identifier]) => identifier);
  }

  flush(): void {
    this.#entries.clear();
  }

  collectGarbage(): void {
    for (const [identifier] of [...this.#entries].filter(([, entry]) => isExpired(entry))) this.remove(identifier);
  }
}
