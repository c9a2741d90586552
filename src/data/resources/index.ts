export { ResourceDirectory } from './files/resource-directory.ts';
export { ResourceFileSystem } from './files/resource-file-system.ts';
export { ResourceFile } from './files/resource-file.ts';
export { resourcesModule } from './module.ts';
export { PersistentResource } from './persistent-resource.ts';
export { ResourceManager } from './resource-manager.ts';
export type { ResourceRecord } from './resource-records.ts';
export { resourceCollections, resourceMaintenance, resourceManager, resourcePaths } from './services.ts';
export type { StorageBackend, StorageBackendContext, StorageContent } from './stores/storage-backend.ts';
