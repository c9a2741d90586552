import type { Module } from '../../core/kernel/index.ts';
import { cacheTable } from './backends/database-backend.ts';
import { CacheManager } from './cache-manager.ts';
import { cacheChecks, cacheManager } from './services.ts';

export const cacheModule: Module = {
  name: 'cache',
  needs: ['database', 'objects'],
  objects: { CacheManager: { type: CacheManager, create: cacheManager } },
  tables: (kernel) => (cacheManager(kernel).usesDatabase ? [cacheTable] : []),
  readinessChecks: cacheChecks,
  backendStarter: (kernel) => () => cacheManager(kernel).startBackends(),
  prepare(kernel) {
    // Registered early, so that the caches outlast the application's own objects.
    kernel.onShutdown(() => cacheManager(kernel).close());
  },
  problems: (kernel) => cacheManager(kernel).check(),
};
