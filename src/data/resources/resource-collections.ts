import { didYouMean, type SourceLocation } from '../../base/errors/index.ts';
import { frameworkNameOf, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { resourcesError } from './errors.ts';
import { Target } from './publishing/target.ts';
import type { BlobStore } from './stores/blob-store.ts';
import { FolderStore } from './stores/folder-store.ts';
import { S3Store, type S3Options } from './stores/s3-store.ts';
import { Storage } from './stores/storage.ts';

/** `Neos.Flow.resource`. */
export interface ResourceSettings {
  readonly storages: Dictionary<{ storage?: string; storageOptions?: Dictionary | null } | null>;
  readonly targets: Dictionary<{ target?: string; targetOptions?: Dictionary | null } | null>;
  readonly collections: Dictionary<{ storage?: string; target?: string | null } | null>;
  readonly abandonedUploadLifetime: number;
}

export interface ResourceCollectionsOptions {
  readonly settings: ResourceSettings;
  readonly resolvePath: (path: string) => string;
  /** Connection options for S3, by the name that `profile` gives. */
  readonly s3Profiles?: Dictionary<Dictionary | null> | undefined;
  readonly originOf?: (path: readonly string[]) => SourceLocation | undefined;
}

export interface ResourceCollection {
  readonly name: string;
  readonly storage: Storage;
  /** A collection without a target is private. */
  readonly target: Target | undefined;
}

const STORAGE_KINDS = ['WritableFileSystemStorage', 'FileSystemStorage', 'PackageStorage', 'S3Storage'];
const TARGET_KINDS = ['FileSystemTarget', 'FileSystemSymlinkTarget', 'S3Target'];

const kindOf = (className = ''): string =>
  frameworkNameOf(className) ?? className.replace(/^\\?Flownative\\Aws\\S3\\/, '');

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
    this.staticTarget = this.#target('static', collections.static?.target ?? '');
    this.all = Object.entries(collections).flatMap(([name, collection]) => {
      const { storage = '', target } = collection ?? {};
      if (!collection || name === 'static' || kindOf(storages[storage]?.storage) === 'PackageStorage') return [];
      return { name, storage: this.#storage(name, storage), target: target ? this.#target(name, target) : undefined };
    });
  }

  get storages(): Storage[] {
    return [...this.#storages.values()];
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
    for (const { store } of [...this.#storages.values(), ...this.#targets.values()]) await store.close?.();
  }

  #storage(collection: string, name: string): Storage {
    const { storages } = this.#options.settings;
    const { storage, storageOptions } = storages[name] ?? this.#unknown(collection, 'storage', name, storages);
    const store = this.#store(['storages', name, 'storage'], storage, STORAGE_KINDS, storageOptions ?? {});
    // Two names for one place must count each other's rows.
    if (!this.#storages.has(store.location)) this.#storages.set(store.location, new Storage(store));
    return this.#storages.get(store.location)!;
  }

  #target(collection: string, name: string): Target {
    const known = this.#targets.get(name);
    if (known) return known;
    const { targets } = this.#options.settings;
    const { target: kind, targetOptions } = targets[name] ?? this.#unknown(collection, 'target', name, targets);
    const options = targetOptions ?? {};
    const store = this.#store(['targets', name, 'target'], kind, TARGET_KINDS, options);
    const isBucket = store.path === undefined;
    // A target that was switched to S3 still inherits the relative base URI of the default one.
    const given = isBucket && !String(options.baseUri).includes('//') ? undefined : options.baseUri;
    const baseUri = given || (isBucket && store.location.replace(/^s3:\/\/([^/]+)/, 'https://$1.s3.amazonaws.com'));
    if (!baseUri) throw this.#invalid(['targets', name, 'targetOptions'], 'needs a baseUri');
    const target = new Target({
      store,
      baseUri: given ? String(given).replace(/\/?$/, '/') : String(baseUri),
      subdivideHashPathSegment: Boolean(options.subdivideHashPathSegment ?? !isBucket),
    });
    this.#targets.set(name, target);
    return target;
  }

  #store(path: string[], className: string | undefined, kinds: string[], options: Dictionary): BlobStore {
    const kind = kindOf(className);
    const optionsPath = [...path.slice(0, 2), `${path[2]}Options`];
    if (!kinds.includes(kind)) {
      throw this.#invalid(path, `names the unknown class "${className}"`, `Use one of ${kinds.join(', ')}.`);
    }
    if (!kind.startsWith('S3')) {
      if (typeof options.path !== 'string' || options.path === '') throw this.#invalid(optionsPath, 'needs a path');
      return new FolderStore(this.#options.resolvePath(options.path));
    }
    if (!options.bucket) throw this.#invalid(optionsPath, 'needs a bucket');
    const profile = this.#options.s3Profiles?.[String(options.profile ?? 'default')];
    const merged = { forcePathStyle: profile?.use_path_style_endpoint, ...profile, ...options };
    return new S3Store(withoutUnset(merged) as unknown as S3Options);
  }

  #unknown(collection: string, key: string, name: string, known: Dictionary): never {
    const path = ['collections', collection, key];
    throw this.#invalid(path, `names the unknown ${key} "${name}"`, didYouMean(name, Object.keys(known)));
  }

  #invalid(path: string[], problem: string, hint?: string): Error {
    const reason = `Neos.Flow.resource.${path.join('.')} ${problem}.`;
    return resourcesError('RESOURCE_CONFIGURATION', reason, { ...this.#options.originOf?.(path), hint });
  }
}

/** An unset environment variable arrives as false. */
function withoutUnset(options: Dictionary): Dictionary {
  const entries = Object.entries(options).filter(
    ([key, value]) => value || (value === false && key === 'forcePathStyle'),
  );
  return Object.fromEntries(entries.map(([key, value]) => [key, isPlainObject(value) ? withoutUnset(value) : value]));
}
