export type { CacheBackendContext } from './built-in-backends.ts';
export type { CacheBackend, CacheEntry } from './cache-backend.ts';
export { CacheManager, type CacheDescription } from './cache-manager.ts';
export { Cache, type CacheEntryOptions } from './cache.ts';
