import { resolve } from 'node:path';
import { service, type Kernel } from '../kernel/index.ts';
import { PackageManager } from './package-manager.ts';
import { ResourcePaths } from './resource-paths.ts';

export const packageManager = service((kernel) => PackageManager.discover(kernel.rootPath, kernel.attempt));

export const resourcesPathIn = (kernel: Kernel) => (packageKey: string) =>
  packageManager(kernel).find(packageKey)?.resourcesPath;

/** Makes a path from the configuration absolute. It is that already, relative to the application, or in a package. */
export const pathResolver = service((kernel) => {
  const inPackages = new ResourcePaths(resourcesPathIn(kernel));
  return (path: string): string => resolve(kernel.rootPath, inPackages.resolve(path));
});
