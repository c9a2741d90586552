import type { Module } from '../../core/kernel/index.ts';
import { ResourceFileSystem } from './files/resource-file-system.ts';
import { ResourceManager } from './resource-manager.ts';
import { persistentResourceDefinition } from './resource-records.ts';
import {
  keepFilesWithRows,
  publicResourcesMiddleware,
  resourceCollections,
  resourceFileSystem,
  resourceManager,
  startStorageBackends,
  sweepRegularly,
} from './services.ts';

export const resourcesModule: Module = {
  name: 'resources',
  needs: ['persistence'],
  objects: {
    ResourceManager: { type: ResourceManager, create: resourceManager },
    ResourceFileSystem: { type: ResourceFileSystem, create: resourceFileSystem },
  },
  middleware: { PublicResourcesMiddleware: publicResourcesMiddleware },
  entities: () => [persistentResourceDefinition],
  writtenPaths: (kernel) => resourceCollections(kernel).storages.flatMap(({ store }) => store.path ?? []),
  backendStarter: (kernel) => () => startStorageBackends(kernel),
  prepare: keepFilesWithRows,
  problems: (kernel) => resourceCollections(kernel).customBackends.flatMap((backend) => backend.problems()),
  start: sweepRegularly,
};
