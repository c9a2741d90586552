import { Migrator } from '../database/migrations/migrator.ts';
import { EntityCatalog } from './model/entity-catalog.ts';
import { buildModels } from './model/model-builder.ts';
import { ReflectedDefinitions } from './model/reflected-definitions.ts';
import { PersistenceManager } from './persistence-manager.ts';
import { PersistenceMiddleware } from './persistence-middleware.ts';
import { Repository } from './repository.ts';
import { expectedSchema } from './model/entity-tables.ts';
import { connectionOptionsOf, type BackendOptions } from '../database/connection-options.ts';
import { Database } from '../database/database.ts';
import { service, type Kernel, type Wiring } from '../../core/kernel/kernel.ts';
import { packageManager, setting } from '../../core/configuration/services.ts';
import { logger } from '../../core/log/services.ts';
import { objectManager, reflection } from '../../core/objects/services.ts';
import { pathResolver } from '../resources/path-services.ts';

interface PersistenceSettings {
  readonly backendOptions: BackendOptions | null;
  readonly timeZone: string;
  readonly addMissingTables: boolean | null;
}

export const database: (kernel: Kernel) => Database = service((kernel) => {
  const { backendOptions, timeZone, addMissingTables } = setting<PersistenceSettings>(kernel, 'Neos.Flow.persistence');
  const options = connectionOptionsOf(backendOptions ?? {}, pathResolver(kernel), kernel.dataPath);
  const addMissing = (): Promise<unknown> => migrator(kernel).addMissing();
  const beforeFirstUse = (addMissingTables ?? !kernel.isProduction) ? addMissing : undefined;
  const created = new Database(options, { timeZone, beforeFirstUse });
  kernel.onShutdown(() => created.close());
  return created;
});

const definitions = service((kernel) => {
  const builtIn = kernel.wirings.flatMap((wiring) => wiring.entities ?? []);
  return new ReflectedDefinitions(reflection(kernel), builtIn);
});

const catalog = service((kernel) => new EntityCatalog(buildModels(definitions(kernel).all(), database(kernel).dates)));

export const persistenceManager = service((kernel) => new PersistenceManager(database(kernel), catalog(kernel)));

export const migrator = service((kernel) => {
  const tables = kernel.wirings.flatMap((wiring) => wiring.tables?.(kernel) ?? []);
  const expected = expectedSchema(database(kernel).engine, catalog(kernel).models, tables);
  return new Migrator(database(kernel), expected, packageManager(kernel).packages);
});

export const persistenceWiring: Wiring = {
  objects: {
    Database: { type: Database, create: database },
    PersistenceManager: { type: PersistenceManager, create: persistenceManager },
    PersistenceMiddleware: {
      create: (kernel) =>
        new PersistenceMiddleware(
          persistenceManager(kernel),
          (text) => logger(kernel).warning(text),
          kernel.isDevelopment,
        ),
    },
  },
  prepare(kernel) {
    const manager = persistenceManager(kernel);
    for (const { objectName, typeParameters } of reflection(kernel).implementationsOf('Millrace\\Repository')) {
      if (!typeParameters?.length) definitions(kernel).entityOfRepository(objectName);
    }
    objectManager(kernel).prepareInstancesOf(Repository, (repository, type) =>
      Repository.attach(repository, manager, definitions(kernel).entityOfRepository(type)),
    );
  },
};
