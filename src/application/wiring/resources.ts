import { join } from 'node:path';
import { currentHttpRequest } from '../../http/http-request.ts';
import { ContentKeeper } from '../../resources/content-keeper.ts';
import { ResourceFileSystem } from '../../resources/files/resource-file-system.ts';
import { PublicResourcesMiddleware } from '../../resources/public-resources-middleware.ts';
import { ResourceMaintenance } from '../../resources/resource-maintenance.ts';
import { ResourceManager } from '../../resources/resource-manager.ts';
import { ResourceRecords } from '../../resources/resource-records.ts';
import { Spool } from '../../resources/spool.ts';
import { service, type Kernel, type Wiring } from '../kernel.ts';
import { packageManager, setting } from './configuration.ts';
import { logger } from './log.ts';
import { resourceCollections, resourcePaths } from './resource-paths.ts';

const FIRST_SWEEP_DELAY = 60_000;
const SWEEP_INTERVAL = 3_600_000;

const notWired = (): never => {
  throw new Error('Persistence is not wired yet.');
};

const spool = service((kernel) => new Spool(join(kernel.temporaryPath, 'Resources')));
const records = service(() => new ResourceRecords(notWired));

const reportFor = (kernel: Kernel) => (error: unknown) =>
  logger(kernel).warning('Stored files that are no longer needed could not be removed yet.', { error });

const keeper = service((kernel) => new ContentKeeper(resourceCollections(kernel), records(kernel), reportFor(kernel)));

export const resourceFileSystem = service(
  (kernel) => new ResourceFileSystem(resourcePaths(kernel), resourceCollections(kernel).storages, spool(kernel)),
);

export const resourceManager = service((kernel) => {
  const baseUri = setting<string | false | null | undefined>(kernel, 'Neos.Flow.http.baseUri');
  const configuredUri = baseUri ? baseUri.replace(/\/?$/, '/') : undefined;
  return new ResourceManager({
    collections: resourceCollections(kernel),
    keeper: keeper(kernel),
    spool: spool(kernel),
    fileSystem: resourceFileSystem(kernel),
    persistence: notWired,
    packageKeyOf: (packageKey) => packageManager(kernel).get(packageKey).key,
    applicationUri: () => configuredUri ?? currentHttpRequest.get()?.baseUri ?? '/',
    abandonedUploadLifetime: setting<number>(kernel, 'Neos.Flow.resource.abandonedUploadLifetime'),
  });
});

export const resourceMaintenance = service(
  (kernel) =>
    new ResourceMaintenance({
      collections: resourceCollections(kernel),
      keeper: keeper(kernel),
      records: records(kernel),
      spool: spool(kernel),
      paths: resourcePaths(kernel),
      packageKeys: packageManager(kernel).packages.map(({ key }) => key),
      hasRecords: async () => false,
    }),
);

function sweepRegularly(kernel: Kernel): void {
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

export const resourcesWiring: Wiring = {
  objects: {
    ResourceManager: { type: ResourceManager, create: resourceManager },
    ResourceFileSystem: { type: ResourceFileSystem, create: resourceFileSystem },
    PublicResourcesMiddleware: {
      create: (kernel) =>
        new PublicResourcesMiddleware(resourceCollections(kernel), resourcePaths(kernel), records(kernel)),
    },
  },
  prepare(kernel) {
    const collections = resourceCollections(kernel);
    kernel.onShutdown(() => collections.close());
  },
  start(kernel) {
    sweepRegularly(kernel);
  },
};
