import {
  didYouMean,
  problemsIn,
  type MillraceError,
  type Problem,
  type SourceLocation,
} from '../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../base/values/index.ts';
import type { PartClasses } from '../../core/kernel/index.ts';
import {
  builtInPart,
  CustomBackend,
  findPart,
  shortPartName,
  type PartReference,
} from '../../core/configuration/index.ts';
import { CACHE_BACKEND, type BackendEnvironment, type CacheBackendContext } from './built-in-backends.ts';
import type { CacheBackend, Sharing } from './cache-backend.ts';
import { CACHE_FRONTEND, type Codec } from './cache-codecs.ts';
import { Cache } from './cache.ts';
import { cacheError } from './errors.ts';

export interface CacheConfiguration {
  readonly frontend?: string | null;
  readonly backend?: string | null;
  readonly backendOptions?: Dictionary | null;
  readonly persistent?: boolean | null;
}

export interface CacheDescription {
  readonly name: string;
  readonly frontend: string;
  readonly backend: string;
  readonly persistent: boolean;
  readonly sharing: Sharing;
}

export interface CacheManagerOptions extends BackendEnvironment {
  /** The merged `Caches.yaml`. */
  readonly configuration: Dictionary<CacheConfiguration | null>;
  readonly applicationIdentifier: () => string;
  readonly partClasses: () => PartClasses;
  readonly originOf: (path: readonly string[]) => SourceLocation | undefined;
  readonly report: (error: unknown) => void;
}

interface Definition extends Omit<CacheDescription, 'sharing'> {
  readonly options: Dictionary;
  readonly defaultLifetime: number;
}

const WRITING_METHODS = ['write', 'swap', 'remove', 'findByTag', 'flush'];

/** The caches that `Caches.yaml` declares. Each is set up when it is first asked for. */
export class CacheManager {
  readonly #options: CacheManagerOptions;
  readonly #names: readonly string[];
  readonly #customBackends = new Map<string, CustomBackend<CacheBackend>>();
  readonly #caches = new Map<string, Cache>();

  /** @internal */
  constructor(options: CacheManagerOptions) {
    this.#options = options;
    this.#names = Object.keys(options.configuration).filter((name) => name !== 'Default');
  }

  hasCache(name: string): boolean {
    return this.#names.includes(name);
  }

  getCache<T = unknown>(name: string): Cache<T> {
    if (!this.#caches.has(name)) this.#caches.set(name, this.#create(name));
    return this.#caches.get(name) as Cache<T>;
  }

  /** Describes every cache, and connects to nothing. */
  list(): CacheDescription[] {
    return this.#names.toSorted().map((name) => {
      const { frontend, backend, persistent } = this.#definitionOf(name);
      return { name, frontend, backend, persistent, sharing: this.getCache(name).sharing };
    });
  }

  /** Empties the caches that are not `persistent`, or all of them, and returns their names. */
  async flushCaches({ includePersistent = false } = {}): Promise<string[]> {
    const caches = this.#select(includePersistent);
    await settleAll(caches.map(async (cache) => cache.flush()));
    return caches.map(({ name }) => name);
  }

  async flushCachesByTag(tag: string, { includePersistent = false } = {}): Promise<void> {
    await settleAll(this.#select(includePersistent).map((cache) => cache.flushByTag(tag)));
  }

  async collectGarbage(): Promise<void> {
    await settleAll(this.#select(true).map(async (cache) => cache.collectGarbage()));
  }

  /** @internal */
  get usesDatabase(): boolean {
    return this.#names.some((name) => ['DatabaseBackend', 'PdoBackend'].includes(this.#definitionOf(name).backend));
  }

  /** @internal What is wrong with the configuration. */
  check(): Problem[] {
    return [
      ...Object.keys(this.#options.configuration).flatMap((name) => this.#shapeProblemOf(name) ?? []),
      ...this.#names.flatMap((name) => this.#problemsOf(this.#definitionOf(name))),
    ];
  }

  /** @internal */
  async startBackends(): Promise<void> {
    for (const name of this.#names) await this.#customBackendOf(this.#definitionOf(name))?.startIfNeeded();
  }

  /** @internal */
  async close(): Promise<void> {
    await settleAll([...this.#caches.values()].map((cache) => cache.close()));
  }

  #select(includePersistent: boolean): Cache[] {
    const names = this.#names.filter((name) => includePersistent || !this.#definitionOf(name).persistent);
    return names.map((name) => this.getCache(name));
  }

  #definitionOf(name: string): Definition {
    const { Default: defaults, [name]: own } = this.#options.configuration;
    const { backend, backendOptions } = singleBackendOf(
      own?.backend ?? defaults?.backend,
      own?.backendOptions ?? defaults?.backendOptions,
    );
    // A null is an unset environment variable, or a value that a later file took back.
    const given = Object.entries(backendOptions);
    const options = Object.fromEntries(given.filter(([, value]) => value != null && value !== false && value !== ''));
    return {
      name,
      frontend: shortPartName(CACHE_FRONTEND, String(own?.frontend ?? defaults?.frontend ?? 'VariableFrontend')),
      backend,
      persistent: own?.persistent ?? defaults?.persistent ?? false,
      options,
      defaultLifetime: Number(options.defaultLifetime ?? 3600),
    };
  }

  #shapeProblemOf(name: string): MillraceError | undefined {
    const entry = this.#options.configuration[name];
    if (isMap(entry) && isMap(entry?.backendOptions)) return undefined;
    const path = isMap(entry) ? [name, 'backendOptions'] : [name];
    return cacheError('CACHE_CONFIGURATION', `In Caches.yaml, "${path.join('.')}" must be a map.`, {
      ...this.#options.originOf(path),
      hint: `Write it like "${name}: { backend: FileBackend, backendOptions: { defaultLifetime: 600 } }".`,
    });
  }

  #problemsOf(definition: Definition): Problem[] {
    const problems = [
      ...problemsIn(() => this.#codecOf(definition)),
      ...problemsIn(() => this.#lifetimeOf(definition)),
      ...problemsIn(() => this.#customBackendOf(definition)),
    ];
    const backend = this.#customBackends.get(definition.name);
    return [...problems, ...(backend?.problems() ?? []), ...(backend?.warningsUnlessItHas(WRITING_METHODS) ?? [])];
  }

  #codecOf(definition: Definition): Codec {
    return findPart(undefined, CACHE_FRONTEND, this.#referenceTo(definition, 'frontend')).builtIn!;
  }

  #lifetimeOf({ name, defaultLifetime }: Definition): number {
    if (defaultLifetime >= 0) return defaultLifetime;
    throw cacheError('CACHE_CONFIGURATION', `The cache "${name}" has an invalid defaultLifetime.`, {
      ...this.#originOf(name, 'backendOptions', 'defaultLifetime'),
      hint: 'Give seconds, or 0 for unlimited.',
    });
  }

  /** Undefined for a backend that is built in. */
  #customBackendOf(definition: Definition): CustomBackend<CacheBackend> | undefined {
    const { name, backend } = definition;
    if (!builtInPart(CACHE_BACKEND, backend) && !this.#customBackends.has(name)) {
      const context = { typeName: 'Millrace\\CacheBackendContext', value: this.#contextOf(definition) };
      const reference = { ...this.#referenceTo(definition, 'backend'), context };
      this.#customBackends.set(
        name,
        new CustomBackend(findPart(this.#options.partClasses(), CACHE_BACKEND, reference)),
      );
    }
    return this.#customBackends.get(name);
  }

  #contextOf({ name, persistent, options }: Definition): CacheBackendContext {
    return { cacheName: name, applicationIdentifier: this.#options.applicationIdentifier(), persistent, options };
  }

  #referenceTo(definition: Definition, key: 'frontend' | 'backend'): PartReference {
    const { name } = definition;
    return { name: definition[key], label: `The ${key} of the cache "${name}"`, origin: this.#originOf(name, key) };
  }

  #originOf(name: string, ...keys: string[]): SourceLocation | undefined {
    const { originOf } = this.#options;
    return originOf([name, ...keys]) ?? originOf(['Default', ...keys]);
  }

  #create(name: string): Cache {
    if (!this.hasCache(name)) {
      throw cacheError('CACHE_UNKNOWN', `There is no cache "${name}".`, {
        hint: didYouMean(name, this.#names) ?? `Declare it in Configuration/Caches.yaml: "${name}: {}".`,
      });
    }
    const definition = this.#definitionOf(name);
    const codec = this.#codecOf(definition);
    const defaultLifetime = this.#lifetimeOf(definition);
    const custom = this.#customBackendOf(definition);
    const builtIn = builtInPart(CACHE_BACKEND, definition.backend);
    const backend = builtIn?.(this.#contextOf(definition), this.#options) ?? custom!.instance;
    const close = custom && (() => custom.close());
    return new Cache({ name, backend, close, codec, defaultLifetime, report: this.#options.report });
  }
}

/** An empty one may be left blank, or be written as PHP's `[]`. */
function isMap(value: unknown): boolean {
  return value == null || isPlainObject(value) || (Array.isArray(value) && value.length === 0);
}

/** Of a `MultiBackend` the first is used. Were the next to step in, flushed entries would return after an outage. */
function singleBackendOf(name: unknown, options?: Dictionary | null): { backend: string; backendOptions: Dictionary } {
  const backend = shortPartName(CACHE_BACKEND, String(name ?? 'FileBackend'));
  const [first] = Object.values((options?.backendConfigurations ?? []) as (CacheConfiguration | null)[]);
  if (first && /^(?:Taggable|Iterable)?MultiBackend$/.test(backend)) {
    return singleBackendOf(first.backend, { defaultLifetime: options?.defaultLifetime, ...first.backendOptions });
  }
  return { backend, backendOptions: options ?? {} };
}

/** One store that is down does not keep the others from being done. */
async function settleAll(work: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(work);
  await Promise.all(work);
}
