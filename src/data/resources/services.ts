import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { packageManager, pathResolver, ResourcePaths, resourcesPathIn } from '../../core/packages/index.ts';
import { partClasses, setting, settingOrigin } from '../../core/configuration/index.ts';
import { logger } from '../../core/log/index.ts';
import { reflection } from '../../core/reflection/index.ts';
import { currentBaseUri, httpSettings } from '../../http/index.ts';
import { database } from '../database/index.ts';
import { persistenceManager } from '../persistence/index.ts';
import { ContentSynchronizer } from './content-synchronizer.ts';
import { ResourceFileSystem } from './files/resource-file-system.ts';
import { PublicResourcesMiddleware } from './publishing/public-resources-middleware.ts';
import { ResourceCollections, type ResourceCollectionsOptions, type ResourceSettings } from './resource-collections.ts';
import { ResourceMaintenance } from './resource-maintenance.ts';
import { ResourceManager } from './resource-manager.ts';
import { ResourceRecords } from './resource-records.ts';
import { Spool } from './spool.ts';
import { UnsavedUploads } from './unsaved-uploads.ts';

const FIRST_SWEEP_DELAY = 60_000;
const SWEEP_INTERVAL = 3_600_000;

export const resourceCollections = service(
  (kernel) =>
    new ResourceCollections({
      settings: setting<ResourceSettings>(kernel, 'Neos.Flow.resource'),
      s3Profiles: setting<ResourceCollectionsOptions['s3Profiles']>(kernel, 'Flownative.Aws.S3.profiles'),
      resolvePath: pathResolver(kernel),
      partClasses: partClasses(kernel),
      attempt: kernel.attempt,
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

const spool = service((kernel) => new Spool(join(kernel.temporaryPath, 'Resources')));
const records = service((kernel) => new ResourceRecords(database(kernel)));

const reportFor = (kernel: Kernel) => (error: unknown) =>
  logger(kernel).warning('Stored files that are no longer needed could not be removed yet.', { error });

const synchronizer = service(
  (kernel) =>
    new ContentSynchronizer(
      resourceCollections(kernel),
      records(kernel),
      persistenceManager(kernel),
      reportFor(kernel),
    ),
);

const unsavedUploads = service((kernel) => {
  const settings = httpSettings(kernel);
  return new UnsavedUploads({
    collections: resourceCollections(kernel),
    synchronizer: synchronizer(kernel),
    limits: { size: settings.size('limits.keptUploadSize'), files: settings.size('limits.keptUploads') },
    warn: (message) => logger(kernel).warning(message),
    report: reportFor(kernel),
  });
});

export const resourceFileSystem = service(
  (kernel) => new ResourceFileSystem(resourcePaths(kernel), resourceCollections(kernel).storages, spool(kernel)),
);

export const resourceManager = service(
  (kernel) =>
    new ResourceManager({
      collections: resourceCollections(kernel),
      synchronizer: synchronizer(kernel),
      spool: spool(kernel),
      unsavedUploads: unsavedUploads(kernel),
      fileSystem: resourceFileSystem(kernel),
      persistence: persistenceManager(kernel),
      packageKeyOf: (packageKey) => packageManager(kernel).get(packageKey).key,
      applicationUri: () => currentBaseUri(kernel),
      abandonedUploadLifetime: setting<number>(kernel, 'Neos.Flow.resource.abandonedUploadLifetime'),
    }),
);

export const resourceMaintenance = service(
  (kernel) =>
    new ResourceMaintenance({
      collections: resourceCollections(kernel),
      synchronizer: synchronizer(kernel),
      records: records(kernel),
      spool: spool(kernel),
      paths: resourcePaths(kernel),
      packageKeys: packageManager(kernel).packages.map(({ key }) => key),
      hasRecords: () => mayHaveRecords(kernel),
    }),
);

function mayHaveRecords(kernel: Kernel): boolean {
  const isInUse = resourceCollections(kernel).storages.some(({ store }) => !store.path || existsSync(store.path));
  return isInUse || reflection(kernel).classesAnnotatedWith('entity').length > 0;
}

export function sweepRegularly(kernel: Kernel): void {
  let sweeping: Promise<unknown> = Promise.resolve();
  const sweep = (): void => {
    sweeping = sweeping.then(() => resourceMaintenance(kernel).removeAbandoned()).catch(reportFor(kernel));
  };
  const timers = [setTimeout(sweep, FIRST_SWEEP_DELAY).unref(), setInterval(sweep, SWEEP_INTERVAL).unref()];
  kernel.onShutdown(() => {
    timers.forEach(clearTimeout);
    return sweeping;
  });
}

export function publicResourcesMiddleware(kernel: Kernel): PublicResourcesMiddleware {
  return new PublicResourcesMiddleware(resourceCollections(kernel), resourcePaths(kernel), records(kernel));
}

export async function startStorageBackends(kernel: Kernel): Promise<void> {
  for (const backend of resourceCollections(kernel).customBackends) await backend.startIfNeeded();
}

export function keepFilesWithRows(kernel: Kernel): void {
  const collections = resourceCollections(kernel);
  kernel.onShutdown(() => collections.close());
  persistenceManager(kernel).addCommitListener(synchronizer(kernel));
}
