export type { ResourceDirectory } from './files/resource-directory.ts';
export { ResourceFileSystem } from './files/resource-file-system.ts';
export type { ResourceFile } from './files/resource-file.ts';
export { PersistentResource } from './persistent-resource.ts';
export { ResourceManager } from './resource-manager.ts';
