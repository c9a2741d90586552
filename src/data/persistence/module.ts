import type { Module } from '../../core/kernel/index.ts';
import { database } from '../database/index.ts';
import type { EntityDefinition } from './model/entity-definition.ts';
import { entityTables } from './model/entity-tables.ts';
import { PersistenceManager } from './persistence-manager.ts';
import {
  databaseChecks,
  entityCatalog,
  mapEntities,
  persistenceManager,
  persistenceMiddleware,
  repositoryInitializer,
} from './services.ts';

declare module '../../core/kernel/index.ts' {
  interface Contributions {
    /** The framework's own entities. */
    entities: readonly EntityDefinition[];
  }
}

export const persistenceModule: Module = {
  name: 'persistence',
  needs: ['database', 'http'],
  objects: { PersistenceManager: { type: PersistenceManager, create: persistenceManager } },
  middleware: { PersistenceMiddleware: persistenceMiddleware },
  singletonBases: () => ['Repository'],
  instanceInitializers: (kernel) => [repositoryInitializer(kernel)],
  tables: (kernel) => entityTables(database(kernel).dialect, entityCatalog(kernel).models),
  readinessChecks: databaseChecks,
  prepare: mapEntities,
};
