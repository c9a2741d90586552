import { defineErrors } from '../../base/errors/index.ts';

export const cacheError = defineErrors({
  CACHE_UNKNOWN: { summary: 'No `Caches.yaml` declares a cache of this name.' },
  CACHE_CONFIGURATION: { summary: 'A cache has an unknown frontend or backend, or an invalid option.' },
  CACHE_ENTRY_INVALID: { summary: "An identifier, tag or lifetime is malformed, or a value can't be stored." },
  CACHE_UNAVAILABLE: { summary: "A cache's backend can't be reached or written to.", status: 503 },
});
