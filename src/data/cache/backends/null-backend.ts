import type { CacheBackend } from '../cache-backend.ts';

/** Keeps nothing, so every machine sees the same. */
export const nullBackend: CacheBackend = {
  sharing: 'network',
  read: () => undefined,
  write() {},
  swap: () => true,
  remove: () => false,
  findByTag: () => [],
  flush() {},
};
