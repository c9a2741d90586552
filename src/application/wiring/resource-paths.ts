import { existsSync } from 'node:fs';
import { Collections, type CollectionsOptions, type ResourceSettings } from '../../resources/collections.ts';
import { ResourcePaths } from '../../resources/resource-paths.ts';
import { service } from '../kernel.ts';
import { packageManager, setting, settingOrigin } from './configuration.ts';

export const resourceCollections = service(
  (kernel) =>
    new Collections({
      settings: setting<ResourceSettings>(kernel, 'Neos.Flow.resource'),
      s3Profiles: setting<CollectionsOptions['s3Profiles']>(kernel, 'Flownative.Aws.S3.profiles'),
      rootPath: kernel.rootPath,
      originOf: (path) => settingOrigin(kernel, ['Neos', 'Flow', 'resource', ...path]),
    }),
);

export const resourcePaths = service(
  (kernel) =>
    new ResourcePaths(
      (packageKey) => packageManager(kernel).find(packageKey)?.resourcesPath,
      (sha1) =>
        resourceCollections(kernel)
          .storages.map((storage) => storage.fileOf(sha1))
          .find((file) => file !== undefined && existsSync(file)),
    ),
);
