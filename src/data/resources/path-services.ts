import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ResourceCollections, type ResourceCollectionsOptions, type ResourceSettings } from './resource-collections.ts';
import { ResourcePaths } from '../../core/packages/resource-paths.ts';
import { service, type Kernel } from '../../core/kernel/kernel.ts';
import { packageManager, setting, settingOrigin } from '../../core/configuration/services.ts';

const resourcesPathIn = (kernel: Kernel) => (packageKey: string) =>
  packageManager(kernel).find(packageKey)?.resourcesPath;

/** Makes a path from the configuration absolute. It is that already, relative to the application, or in a package. */
export const pathResolver = service((kernel) => {
  const inPackages = new ResourcePaths(resourcesPathIn(kernel));
  return (path: string): string => resolve(kernel.rootPath, inPackages.resolve(path));
});

export const resourceCollections = service(
  (kernel) =>
    new ResourceCollections({
      settings: setting<ResourceSettings>(kernel, 'Neos.Flow.resource'),
      s3Profiles: setting<ResourceCollectionsOptions['s3Profiles']>(kernel, 'Flownative.Aws.S3.profiles'),
      resolvePath: pathResolver(kernel),
      originOf: (path) => settingOrigin(kernel, ['Neos', 'Flow', 'resource', ...path]),
    }),
);

export const resourcePaths = service(
  (kernel) =>
    new ResourcePaths(resourcesPathIn(kernel), (sha1) =>
      resourceCollections(kernel)
        .storages.map((storage) => storage.fileOf(sha1))
        .find((file) => file !== undefined && existsSync(file)),
    ),
);
