import { LRUCache } from 'lru-cache';
import { holds, isExpired, type CacheBackend, type CacheEntry } from '../cache-backend.ts';

const ENTRY_OVERHEAD = 500;
const SWEEP_INTERVAL = 1000;

const sizeOf = ({ data }: CacheEntry): number => data.length + ENTRY_OVERHEAD;

/** Keeps entries in this process. When it is full, it drops the expired ones, and then the least recently used. */
export class MemoryBackend implements CacheBackend {
  readonly sharing = 'process';
  readonly #entries: LRUCache<string, CacheEntry>;
  #nextSweepAt = 0;

  constructor(readonly capacity = 64 * 2 ** 20) {
    this.#entries = new LRUCache({ maxSize: capacity, sizeCalculation: sizeOf });
  }

  read(identifier: string): CacheEntry | undefined {
    return this.#entries.get(identifier);
  }

  write(identifier: string, entry: CacheEntry): void {
    const isFull = this.#entries.calculatedSize + sizeOf(entry) > this.capacity;
    if (isFull && Date.now() >= this.#nextSweepAt) this.collectGarbage();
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
    this.#nextSweepAt = Date.now() + SWEEP_INTERVAL;
    for (const [identifier] of [...this.#entries].filter(([, entry]) => isExpired(entry))) this.remove(identifier);
  }
}
