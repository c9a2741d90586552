import { didYouMean, missing } from '../../../base/errors/index.ts';
import type { Database } from '../../../data/database/index.ts';
import type { CommitChanges, CommitListener, EntityType, PersistenceManager } from '../../../data/persistence/index.ts';
import { routingError } from '../errors.ts';
import type { PartDefinition } from '../parts/route-part.ts';
import { IdentityRoutePart } from './identity-route-part.ts';
import type { RoutedEntities } from './routed-entities.ts';
import { SlugPattern } from './slug-pattern.ts';
import { SlugStore, type SlugCacheSettings } from './slug-store.ts';
import { SlugTable } from './slug-table.ts';

export interface EntityUrlOptions {
  readonly database: Database;
  readonly persistence: PersistenceManager;
  readonly routed: RoutedEntities;
  readonly cache: SlugCacheSettings;
  readonly timeZone: string;
  readonly entityNames: () => Iterable<string>;
}

/** Makes the identity parts of all routes, and keeps their slugs in step with the entities that are written. */
export class EntityUrls implements CommitListener {
  readonly #stores = new Map<string, SlugStore>();

  constructor(private readonly options: EntityUrlOptions) {}

  get hasSlugs(): boolean {
    return this.#stores.size > 0;
  }

  createPart(definition: PartDefinition): IdentityRoutePart {
    const { persistence, routed, entityNames } = this.options;
    const { name, configuration, origin } = definition;
    const objectType = String(configuration.objectType);
    const entityType = persistence.entityType(objectType);
    if (entityType === undefined) {
      throw routingError('ROUTE_INVALID', `The objectType of {${name}}, ${objectType}, is not an entity.`, {
        ...origin,
        subject: missing('class', objectType),
        hint: didYouMean(objectType, entityNames()) ?? 'Give the object name of a class that is marked with @entity().',
      });
    }
    return new IdentityRoutePart(
      definition,
      entityType.type,
      persistence,
      routed,
      this.#storeFor(definition, entityType),
    );
  }

  async duringCommit({ added, updated, removed }: CommitChanges): Promise<void> {
    const identifierOf = (entity: object): string => this.options.persistence.identifierOf(entity)!;
    for (const store of this.#stores.values()) {
      const isOwn = (entity: object): boolean => entity instanceof store.type;
      if (removed.some(isOwn)) await store.release(removed.filter(isOwn).map(identifierOf));
      if (!store.createsOnPersist) continue;
      for (const entity of added.filter(isOwn)) await store.create(entity, identifierOf(entity));
      for (const entity of updated.filter(isOwn)) await store.slugOf(identifierOf(entity), entity);
    }
  }

  #storeFor({ name, configuration, toLowerCase, origin }: PartDefinition, entity: EntityType): SlugStore | undefined {
    const text = configuration.uriPattern ?? entity.identityProperties.map((property) => `{${property}}`).join('/');
    if (typeof text !== 'string') {
      const hint = "Put it in quotes: uriPattern: '{title}'.";
      throw routingError('ROUTE_PATTERN_INVALID', `The uriPattern of {${name}} is not a text.`, { ...origin, hint });
    }
    if (text === '') return undefined;
    const { database, persistence, cache, timeZone } = this.options;
    // As it is written, since that is what Flow's rows hold.
    const objectType = String(configuration.objectType);
    const key = `${objectType} ${text}`;
    let store = this.#stores.get(key);
    if (store === undefined) {
      const table = new SlugTable(database, objectType, text);
      store = new SlugStore(entity.type, new SlugPattern(text, timeZone, origin), table, persistence, cache);
      this.#stores.set(key, store);
    }
    store.isLowered ||= toLowerCase;
    store.createsOnPersist ||= Boolean(configuration.createOnPersist);
    return store;
  }
}
