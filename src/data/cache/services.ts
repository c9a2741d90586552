import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Dictionary } from '../../base/values/index.ts';
import { readTextFile } from '../../base/files/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { pathResolver } from '../../core/packages/index.ts';
import { configurationManager, partClasses, setting } from '../../core/configuration/index.ts';
import { logger } from '../../core/log/index.ts';
import { database } from '../database/index.ts';
import { CacheManager, type CacheManagerOptions } from './cache-manager.ts';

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
    partClasses: () => partClasses(kernel),
    report: (error) => logger(kernel).warning('Expired cache entries could not be removed.', { error }),
  });
});

export function cacheChecks(kernel: Kernel): Dictionary<() => unknown> {
  if (!setting(kernel, 'Neos.Flow.http.health.enabled')) return {};
  const caches = cacheManager(kernel);
  const remote = caches.list().filter(({ sharing }) => sharing === 'network');
  if (remote.length === 0) return {};
  return { caches: () => Promise.all(remote.map(async ({ name }) => caches.getCache(name).has('readiness'))) };
}

/** Registered early, so that the caches outlast the application's own objects. */
export function closeCachesOnShutdown(kernel: Kernel): void {
  kernel.onShutdown(() => cacheManager(kernel).close());
}
