import { LRUCache } from 'lru-cache';
import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import type { Class } from '../../../base/values/index.ts';
import { isInExecution, onExecutionEnd } from '../../../base/execution/index.ts';
import { currentHttpRequest } from '../../../http/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import { claimSlug } from './claim-slug.ts';
import type { SlugPattern } from './slug-pattern.ts';
import { MAX_BATCH_SIZE, type SlugTable } from './slug-table.ts';

export interface SlugCacheSettings {
  readonly size: number;
  /** In seconds. */
  readonly lifetime: number;
}

type Slugs = ReadonlyMap<string, string>;

/** The slugs of one entity type and one pattern. Only what is committed is cached, and never that a slug is absent. */
export class SlugStore {
  /** Whether any route lowers these slugs, so that two must differ in more than case. */
  isLowered = false;
  createsOnPersist = false;
  readonly #slugs: LRUCache<string, string>;
  readonly #identifiers: LRUCache<string, string>;
  /** The batch that holds an entity's slug, until the entity is linked. Entities belong to one request. */
  readonly #batches = new WeakMap<object, Promise<Slugs>>();
  #preloading: Promise<unknown> | undefined;
  #preloadedUntil = 0;

  constructor(
    readonly type: Class,
    readonly pattern: SlugPattern,
    private readonly table: SlugTable,
    private readonly persistence: PersistenceManager,
    private readonly cacheSettings: SlugCacheSettings,
  ) {
    const options = { max: cacheSettings.size, ttl: Math.ceil(cacheSettings.lifetime * 1000), ttlResolution: 100 };
    this.#slugs = new LRUCache(options);
    this.#identifiers = new LRUCache(options);
  }

  cachedSlugOf(identifier: string): string | undefined {
    return this.#slugs.get(identifier);
  }

  /** Stores a slug if the entity has none. Undefined if there is no such entity. */
  async slugOf(identifier: string, entity?: object): Promise<string | undefined> {
    return this.cachedSlugOf(identifier) ?? this.#load(identifier, entity);
  }

  /** Its entity may be gone: another process may have removed it, and given its slug to a new one. */
  cachedIdentifierFor(slug: string, ignoresCase: boolean): string | undefined {
    return this.#identifiers.get(keyOf(slug, ignoresCase));
  }

  /** Undefined unless an entity that exists has the slug. */
  async identifierFor(slug: string, ignoresCase: boolean): Promise<string | undefined> {
    const cached = this.cachedIdentifierFor(slug, ignoresCase);
    if (cached !== undefined) {
      if (await isStored(this.persistence, this.type, cached)) return cached;
      this.#identifiers.delete(keyOf(slug, ignoresCase));
      this.#slugs.delete(cached);
    }
    return this.#find(slug, ignoresCase);
  }

  async create(entity: object, identifier: string): Promise<string> {
    const slug = await claimSlug(
      this.table,
      identifier,
      await this.pattern.slugFor(entity, identifier),
      this.isLowered,
    );
    await this.table.database.afterTransaction(() => this.#slugs.set(identifier, slug));
    return slug;
  }

  async release(identifiers: readonly string[]): Promise<void> {
    await this.table.delete(identifiers);
    await this.table.database.afterTransaction(() =>
      identifiers.forEach((identifier) => this.#slugs.delete(identifier)),
    );
  }

  async #find(slug: string, ignoresCase: boolean): Promise<string | undefined> {
    const [, identifier] = (await this.table.find(slug, ignoresCase)) ?? [];
    if (identifier === undefined || !(await isStored(this.persistence, this.type, identifier))) return undefined;
    await this.table.database.afterTransaction(() => this.#identifiers.set(keyOf(slug, ignoresCase), identifier));
    return identifier;
  }

  async #load(identifier: string, given: object | undefined): Promise<string | undefined> {
    if (given && this.persistence.isNew(given)) return this.#reserve(given, identifier);
    const stored = await this.#read(identifier, given);
    if (stored !== undefined) return stored;
    const entity = given ?? (await this.persistence.lookUp<object>(this.type, identifier));
    // MariaDB also finds an identifier in another case.
    if (entity === null || this.persistence.identifierOf(entity) !== identifier) return undefined;
    return this.persistence.isNew(entity) ? this.#reserve(entity, identifier) : this.create(entity, identifier);
  }

  async #read(identifier: string, entity: object | undefined): Promise<string | undefined> {
    if (entity === undefined) {
      await this.#preload();
      return this.#slugs.get(identifier) ?? (await this.#remember(this.table.slugsOf([identifier]))).get(identifier);
    }
    const batch = this.#batches.get(entity) ?? this.#readBatch(entity);
    this.#batches.delete(entity);
    return (await batch).get(identifier);
  }

  /** A page that links one entity is likely to link the others that it has read. */
  #readBatch(entity: object): Promise<Slugs> {
    const identifierOf = (object: object): string => this.persistence.identifierOf(object)!;
    const others = this.persistence
      .loadedEntities<object>(this.type)
      .filter((other) => other !== entity && !this.#batches.has(other))
      .slice(0, MAX_BATCH_SIZE - 1);
    const batch = this.#remember(this.table.slugsOf([entity, ...others].map(identifierOf)));
    for (const other of others) this.#batches.set(other, batch);
    return batch;
  }

  /** A bare identifier says nothing of the links that will follow, so this reads what one query can. */
  #preload(): Promise<unknown> | undefined {
    if (this.table.database.inTransaction) return undefined;
    if (performance.now() >= this.#preloadedUntil) {
      this.#preloadedUntil = performance.now() + this.cacheSettings.lifetime * 1000;
      // The query for the one slug comes next, and reports a failure.
      this.#preloading = this.#remember(this.table.firstSlugs()).then(ignore, ignore);
    }
    return this.#preloading;
  }

  async #remember(reading: Promise<Slugs>): Promise<Slugs> {
    const slugs = await reading;
    await this.table.database.afterTransaction(() =>
      slugs.forEach((slug, identifier) => this.#slugs.set(identifier, slug)),
    );
    return slugs;
  }

  /** A redirect to a new entity is built before the entity is written. Its slug goes again if it never is. */
  async #reserve(entity: object, identifier: string): Promise<string | undefined> {
    if (!isInExecution()) return undefined;
    const mayCascade = currentHttpRequest.get()?.isSafe === false;
    if (!mayCascade && (await this.persistence.lookUp(this.type, identifier)) !== entity) return undefined;
    const slug = await this.create(entity, identifier);
    // A slug that stays behind matches nothing, which is no reason to fail the request.
    onExecutionEnd(() => this.#releaseUnlessStored(entity, identifier).catch(ignore));
    return slug;
  }

  async #releaseUnlessStored(entity: object, identifier: string): Promise<void> {
    if (!this.persistence.isNew(entity) || (await this.persistence.exists(this.type, identifier))) return;
    await this.release([identifier]);
  }
}

/** Query filters cannot be asked before the request is routed, so an entity that they hide counts too. */
export function isStored(persistence: PersistenceManager, type: Class, identifier: string): MaybePromise<boolean> {
  if (persistence.hasQueryFilters) return persistence.exists(type, identifier);
  // The action will want the entity, and then finds it in memory.
  return andThen(persistence.lookUp(type, identifier), (entity) => entity !== null);
}

function keyOf(slug: string, ignoresCase: boolean): string {
  return (ignoresCase ? 'i' : 's') + slug;
}

function ignore(): void {}
