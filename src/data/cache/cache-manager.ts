import { didYouMean, type MillraceError, type SourceLocation } from '../../base/errors/index.ts';
import { frameworkNameOf, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { BUILT_IN_BACKENDS, type BackendEnvironment, type CacheBackendContext } from './built-in-backends.ts';
import type { CacheBackend, Sharing } from './cache-backend.ts';
import { CODECS } from './cache-codecs.ts';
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

export type BackendClass = new (context: CacheBackendContext) => CacheBackend;

export interface CacheManagerOptions extends BackendEnvironment {
  /** The merged `Caches.yaml`. */
  readonly configuration: Dictionary<CacheConfiguration | null>;
  readonly applicationIdentifier: () => string;
  readonly backendClassOf: (objectName: string) => BackendClass | undefined;
  readonly originOf: (path: readonly string[]) => SourceLocation | undefined;
  readonly report: (error: unknown) => void;
}

interface Definition extends Omit<CacheDescription, 'sharing'> {
  readonly options: Dictionary;
  readonly defaultLifetime: number;
}

const shortNameOf = (name: string): string => frameworkNameOf(name) ?? name;

/** The caches that `Caches.yaml` declares. Each is set up when it is first asked for. */
export class CacheManager {
  readonly #options: CacheManagerOptions;
  readonly #names: readonly string[];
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
  check(): MillraceError[] {
    return [
      ...Object.keys(this.#options.configuration).flatMap((name) => this.#shapeProblemOf(name) ?? []),
      ...this.#names.flatMap((name) => this.#problemOf(this.#definitionOf(name)) ?? []),
    ];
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
      frontend: shortNameOf(String(own?.frontend ?? defaults?.frontend ?? 'VariableFrontend')),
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

  #problemOf({ name, frontend, backend, defaultLifetime }: Definition): MillraceError | undefined {
    const { originOf, backendClassOf } = this.#options;
    const problem = (key: string, text: string, hint: string): MillraceError =>
      cacheError('CACHE_CONFIGURATION', `The cache "${name}" has ${text}.`, {
        ...(originOf([name, ...key.split('.')]) ?? originOf(['Default', ...key.split('.')])),
        hint,
      });
    const oneOf = (given: string, known: ReadonlyMap<string, unknown>): string =>
      didYouMean(given, known.keys()) ?? `Use one of ${[...known.keys()].join(', ')}.`;
    if (!CODECS.has(frontend))
      return problem('frontend', `the unknown frontend "${frontend}"`, oneOf(frontend, CODECS));
    if (!BUILT_IN_BACKENDS.has(backend) && !backendClassOf(backend)) {
      return problem('backend', `the unknown backend "${backend}"`, oneOf(backend, BUILT_IN_BACKENDS));
    }
    if (defaultLifetime >= 0) return undefined;
    return problem('backendOptions.defaultLifetime', 'an invalid defaultLifetime', 'Give seconds, or 0 for unlimited.');
  }

  #create(name: string): Cache {
    if (!this.hasCache(name)) {
      throw cacheError('CACHE_UNKNOWN', `There is no cache "${name}".`, {
        hint: didYouMean(name, this.#names) ?? `Declare it in Configuration/Caches.yaml: "${name}: {}".`,
      });
    }
    const definition = this.#definitionOf(name);
    const problem = this.#problemOf(definition);
    if (problem) throw problem;
    const { frontend, persistent, options, defaultLifetime } = definition;
    const { applicationIdentifier, backendClassOf, report } = this.#options;
    const context = { cacheName: name, applicationIdentifier: applicationIdentifier(), persistent, options };
    const backend =
      BUILT_IN_BACKENDS.get(definition.backend)?.(context, this.#options) ??
      new (backendClassOf(definition.backend)!)(context);
    return new Cache({ name, backend, codec: CODECS.get(frontend)!, defaultLifetime, report });
  }
}

/** An empty one may be left blank, or be written as PHP's `[]`. */
function isMap(value: unknown): boolean {
  return value == null || isPlainObject(value) || (Array.isArray(value) && value.length === 0);
}

/** Of a `MultiBackend` the first is used. Were the next to step in, flushed entries would return after an outage. */
function singleBackendOf(name: unknown, options?: Dictionary | null): { backend: string; backendOptions: Dictionary } {
  const backend = shortNameOf(String(name ?? 'FileBackend'));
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
