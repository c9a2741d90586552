import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cacheTable } from './backends/database-backend.ts';
import { CacheManager, type BackendClass, type CacheManagerOptions } from './cache-manager.ts';
import { readTextFile } from '../../base/files/text-file.ts';
import { service, type Kernel, type Wiring } from '../../core/kernel/kernel.ts';
import { configurationManager, setting } from '../../core/configuration/services.ts';
import { logger } from '../../core/log/services.ts';
import { reflection } from '../../core/objects/services.ts';
import { database } from '../persistence/services.ts';
import { pathResolver } from '../resources/path-services.ts';

/** The same on every machine, wherever the application is installed. */
const applicationIdentifier = service((kernel) => {
  const configured = setting<string | false | null>(kernel, 'Neos.Flow.cache.applicationIdentifier');
  if (configured) return configured;
  const manifest = join(kernel.rootPath, 'package.json');
  const { name = '' } = existsSync(manifest)
    ? (JSON.parse(readTextFile(manifest).trim() || '{}') as { name?: string })
    : {};
  return `${name}~${kernel.context}`;
});

export const cacheManager = service((kernel: Kernel): CacheManager => {
  const configuration = configurationManager(kernel);
  return new CacheManager({
    configuration: configuration.getConfiguration<CacheManagerOptions['configuration']>('Caches'),
    originOf: (path) => configuration.originOf('Caches', path),
    applicationIdentifier: () => applicationIdentifier(kernel),
    resolvePath: pathResolver(kernel),
    temporaryPath: kernel.temporaryPath,
    persistentPath: join(kernel.dataPath, 'Persistent'),
    database: () => database(kernel),
    backendClassOf: (objectName) => reflection(kernel).classOf(objectName) as BackendClass | undefined,
    report: (error) => logger(kernel).warning('Expired cache entries could not be removed.', { error }),
  });
});

export const cacheWiring: Wiring = {
  objects: { CacheManager: { type: CacheManager, create: cacheManager } },
  tables: (kernel) => (cacheManager(kernel).usesDatabase ? [cacheTable] : []),
  prepare(kernel) {
    // Registered early, so that the caches outlast the application's own objects.
    kernel.onShutdown(() => cacheManager(kernel).close());
  },
  start(kernel) {
    const [problem] = cacheManager(kernel).check();
    if (problem) throw problem;
  },
};
