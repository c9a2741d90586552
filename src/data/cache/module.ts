import type { Module } from '../../core/kernel/index.ts';
import { cacheTable } from './backends/database-backend.ts';
import { CacheManager } from './cache-manager.ts';
import { cacheChecks, cacheManager, closeCachesOnShutdown } from './services.ts';

export const cacheModule: Module = {
  name: 'cache',
  needs: ['database', 'objects'],
  objects: { CacheManager: { type: CacheManager, create: cacheManager } },
  tables: (kernel) => (cacheManager(kernel).usesDatabase ? [cacheTable] : []),
  readinessChecks: cacheChecks,
  backendStarter: (kernel) => () => cacheManager(kernel).startBackends(),
  prepare: closeCachesOnShutdown,
  problems: (kernel) => cacheManager(kernel).check(),
};
