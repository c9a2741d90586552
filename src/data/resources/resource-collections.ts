import { didYouMean, type Attempt, type SourceLocation } from '../../base/errors/index.ts';
import { runShutdownSteps } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import type { PartClasses } from '../../core/kernel/index.ts';
import { CustomBackend, findPart, shortPartName } from '../../core/configuration/index.ts';
import { resourcesError } from './errors.ts';
import { Target } from './publishing/target.ts';
import type { BlobStore } from './stores/blob-store.ts';
import { CustomStore } from './stores/custom-store.ts';
import { S3Store } from './stores/s3-store.ts';
import type { StorageBackend, StorageBackendContext } from './stores/storage-backend.ts';
import { Storage } from './stores/storage.ts';
import { STORE_KINDS, type StoreEnvironment } from './stores/store-kinds.ts';

/** `Neos.Flow.resource`. */
export interface ResourceSettings {
  readonly storages: Dictionary<{ storage?: string; storageOptions?: Dictionary | null } | null>;
  readonly targets: Dictionary<{ target?: string; targetOptions?: Dictionary | null } | null>;
  readonly collections: Dictionary<{ storage?: string; target?: string | null } | null>;
  readonly abandonedUploadLifetime: number;
}

export interface ResourceCollectionsOptions extends StoreEnvironment {
  readonly settings: ResourceSettings;
  readonly partClasses: PartClasses;
  readonly attempt: Attempt;
  readonly originOf?: (path: readonly string[]) => SourceLocation | undefined;
}

export interface ResourceCollection {
  readonly name: string;
  readonly storage: Storage;
  /** A collection without a target is private. */
  readonly target: Target | undefined;
}

/** The configured collections with their storages and targets. Building them checks the settings and opens nothing. */
export class ResourceCollections {
  readonly all: readonly ResourceCollection[];
  /** Where the packages' public files go. */
  readonly staticTarget: Target;
  readonly #options: ResourceCollectionsOptions;
  readonly #storages = new Map<string, Storage>();
  readonly #targets = new Map<string, Target>();

  constructor(options: ResourceCollectionsOptions) {
    this.#options = options;
    const { collections, storages } = options.settings;
    this.all = Object.entries(collections).flatMap(([name, collection]) => {
      const { storage: storageName = '', target: targetName } = collection ?? {};
      const className = shortPartName(STORE_KINDS.storage, String(storages[storageName]?.storage));
      if (!collection || name === 'static' || className === 'PackageStorage') return [];
      const storage = options.attempt(() => this.#storage(name, storageName));
      const target = targetName ? options.attempt(() => this.#target(name, targetName)) : undefined;
      return storage ? { name, storage, target } : [];
    });
    this.staticTarget = this.#target('static', collections.static?.target ?? '');
  }

  get customBackends(): CustomBackend<StorageBackend>[] {
    return this.#stores().flatMap((store) => (store instanceof CustomStore ? store.backend : []));
  }

  get storages(): Storage[] {
    return [...new Set(this.#storages.values())];
  }

  find(name: string): ResourceCollection | undefined {
    return this.all.find((collection) => collection.name === name);
  }

  get(name: string): ResourceCollection {
    const collection = this.find(name);
    if (collection) return collection;
    const names = this.all.map((other) => other.name);
    throw resourcesError('RESOURCE_CONFIGURATION', `There is no collection "${name}" for stored resources.`, {
      hint: didYouMean(name, names) ?? 'Declare it under Neos.Flow.resource.collections.',
    });
  }

  async close(): Promise<void> {
    await runShutdownSteps(this.#stores().map((store) => () => store.close?.()));
  }

  #stores(): BlobStore[] {
    return [...this.storages, ...this.#targets.values()].map(({ store }) => store);
  }

  #storage(collection: string, name: string): Storage {
    const known = this.#storages.get(name);
    if (known) return known;
    const { storages } = this.#options.settings;
    const { storage: className, storageOptions } =
      storages[name] ?? this.#unknown(collection, 'storage', name, storages);
    const store = this.#store('storage', name, className, storageOptions ?? {});
    // Only an instance knows where a package's backend keeps its files, and none is made yet.
    const isTwin = (other: BlobStore): boolean =>
      !(store instanceof CustomStore || other instanceof CustomStore) && other.location === store.location;
    const storage = this.storages.find((other) => isTwin(other.store)) ?? new Storage(store);
    this.#storages.set(name, storage);
    return storage;
  }

  #target(collection: string, name: string): Target {
    const known = this.#targets.get(name);
    if (known) return known;
    const { targets } = this.#options.settings;
    const { target: className, targetOptions } = targets[name] ?? this.#unknown(collection, 'target', name, targets);
    const options = targetOptions ?? {};
    const store = this.#store('target', name, className, options);
    const isFolder = store.path !== undefined;
    const baseUri = baseUriOf(store, options);
    if (!baseUri)
      throw this.#invalid(['targets', name, 'targetOptions'], `needs a baseUri${isFolder ? '' : ' with a host'}`);
    const subdivideHashPathSegment = Boolean(options.subdivideHashPathSegment ?? isFolder);
    const target = new Target({ store, baseUri, subdivideHashPathSegment });
    this.#targets.set(name, target);
    return target;
  }

  #store(key: 'storage' | 'target', name: string, className: unknown, options: Dictionary): BlobStore {
    const { partClasses, originOf } = this.#options;
    const path = [`${key}s`, name];
    const value: StorageBackendContext = { name, options };
    const found = findPart(partClasses, STORE_KINDS[key], {
      name: className,
      label: `Neos.Flow.resource.${path.join('.')}.${key}`,
      origin: originOf?.([...path, key]) ?? originOf?.(path),
      context: { typeName: 'Millrace\\StorageBackendContext', value },
    });
    const fault = (problem: string): Error => this.#invalid([...path, `${key}Options`], problem);
    return found.builtIn?.(options, this.#options, fault) ?? new CustomStore(new CustomBackend(found));
  }

  #unknown(collection: string, key: string, name: string, known: Dictionary): never {
    const path = ['collections', collection, key];
    throw this.#invalid(path, `names the unknown ${key} "${name}"`, didYouMean(name, Object.keys(known)));
  }

  #invalid(path: string[], problem: string, hint?: string): Error {
    const reason = `Neos.Flow.resource.${path.join('.')} ${problem}.`;
    const { originOf } = this.#options;
    const origin = originOf?.(path) ?? originOf?.(path.slice(0, -1));
    return resourcesError('RESOURCE_CONFIGURATION', reason, { ...origin, hint });
  }
}

function baseUriOf(store: BlobStore, { baseUri }: Dictionary): string | undefined {
  // A target that was switched from a folder to another class still inherits the folder's relative base URI.
  const isUsable = baseUri && (store.path !== undefined || String(baseUri).includes('//'));
  if (isUsable) return String(baseUri).replace(/\/?$/, '/');
  if (store instanceof S3Store) return store.location.replace(/^s3:\/\/([^/]+)/, 'https://$1.s3.amazonaws.com');
  return undefined;
}
