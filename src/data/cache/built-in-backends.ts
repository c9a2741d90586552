import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Dictionary } from '../../base/values/index.ts';
import type { PartKind } from '../../core/configuration/index.ts';
import { DatabaseBackend, type CacheDatabase } from './backends/database-backend.ts';
import { FileBackend } from './backends/file-backend.ts';
import { MemoryBackend } from './backends/memory-backend.ts';
import { nullBackend } from './backends/null-backend.ts';
import { RedisBackend } from './backends/redis-backend.ts';
import { isPem } from './backends/redis-connection.ts';
import type { CacheBackend } from './cache-backend.ts';
import { cacheError } from './errors.ts';

/** What the constructor of a cache backend can ask for, beside its dependencies. */
export interface CacheBackendContext {
  readonly cacheName: string;
  /** Keeps applications apart that share a server. */
  readonly applicationIdentifier: string;
  readonly persistent: boolean;
  /** The `backendOptions` from `Caches.yaml`. */
  readonly options: Readonly<Dictionary>;
}

export interface BackendEnvironment {
  readonly resolvePath: (path: string) => string;
  readonly temporaryPath: string;
  readonly persistentPath: string;
  readonly database: () => CacheDatabase;
}

type BackendFactory = (context: CacheBackendContext, environment: BackendEnvironment) => CacheBackend;

const memory: BackendFactory = ({ options }) => new MemoryBackend(options.maximumSize as number | undefined);

const file: BackendFactory = ({ cacheName, persistent, options }, { resolvePath, temporaryPath, persistentPath }) => {
  const { cacheDirectory, baseDirectory } = options as Dictionary<string | undefined>;
  const basePath = baseDirectory ? resolvePath(baseDirectory) : persistent ? persistentPath : temporaryPath;
  return new FileBackend(resolvePath(cacheDirectory || join(basePath, 'Cache', encodeURIComponent(cacheName))));
};

const database: BackendFactory = ({ cacheName, applicationIdentifier }, environment) =>
  new DatabaseBackend(`${applicationIdentifier}:${cacheName}`, environment.database());

const redis: BackendFactory = ({ cacheName, applicationIdentifier, options }, { resolvePath }) => {
  const application = createHash('sha256').update(applicationIdentifier).digest('hex').slice(0, 12);
  const keyPrefix = (options.keyPrefix as string | undefined) ?? `millrace:${application}:`;
  const given = options.ca as string | undefined;
  const ca = given && !isPem(given) ? resolvePath(given) : given;
  return new RedisBackend(`${keyPrefix}${encodeURIComponent(cacheName)}:`, { ...options, ca });
};

export const CACHE_BACKEND: PartKind<BackendFactory> = {
  noun: 'cache backend',
  error: (reason, details) => cacheError('CACHE_CONFIGURATION', reason, details),
  builtIn: {
    FileBackend: file,
    SimpleFileBackend: file,
    MemoryBackend: memory,
    TransientMemoryBackend: memory,
    ApcuBackend: memory,
    DatabaseBackend: database,
    PdoBackend: database,
    RedisBackend: redis,
    NullBackend: () => nullBackend,
  },
  // A backend that can only be read serves a cache that is only read.
  methods: ['read'],
};
