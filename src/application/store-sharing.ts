import type { Kernel } from '../core/kernel/index.ts';
import { database } from '../data/database/index.ts';
import { cacheManager, type Sharing } from '../data/cache/index.ts';
import { resourceCollections } from '../data/resources/index.ts';
import { sessionCache } from '../web/session/index.ts';

export interface StoreSharing {
  readonly kind: 'database' | 'sessions' | 'cache' | 'resources';
  /** Of the engine, the cache or the resource collection. */
  readonly name: string;
  readonly sharing: Sharing;
}

/** Who can share each store. Workers can't share one of `process`, and machines only those of `network`. */
export function sharingOfStores(kernel: Kernel): StoreSharing[] {
  const caches = cacheManager(kernel)
    .list()
    .map(({ name, sharing }): StoreSharing => ({
      kind: name === sessionCache(kernel).name ? 'sessions' : 'cache',
      name,
      sharing,
    }));
  const collections = resourceCollections(kernel).all.map(({ name, storage }): StoreSharing => ({
    kind: 'resources',
    name,
    sharing: storage.store.sharing,
  }));
  const { engine, sharing } = database(kernel);
  return [{ kind: 'database', name: engine, sharing }, ...caches, ...collections];
}
