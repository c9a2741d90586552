export type { CacheBackendContext } from './built-in-backends.ts';
export type { CacheBackend, CacheEntry, Sharing } from './cache-backend.ts';
export { CacheManager, type CacheDescription } from './cache-manager.ts';
export { Cache, type CacheEntryOptions } from './cache.ts';
export { cacheModule } from './module.ts';
export { cacheManager } from './services.ts';
