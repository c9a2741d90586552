import type { Module } from '../../core/kernel/index.ts';
import { reflection } from '../../core/reflection/index.ts';
import { database } from '../database/index.ts';
import type { EntityDefinition } from './model/entity-definition.ts';
import { entityTables } from './model/entity-tables.ts';
import { unstoredFieldProblems } from './model/unstored-fields.ts';
import { PersistenceManager } from './persistence-manager.ts';
import { Repository } from './repository.ts';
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
  genericBases: (kernel) => [{ type: Repository, accepts: (name) => persistenceManager(kernel).isEntity(name) }],
  instanceInitializers: (kernel) => [repositoryInitializer(kernel)],
  tables: (kernel) => entityTables(database(kernel).dialect, entityCatalog(kernel).models),
  readinessChecks: databaseChecks,
  prepare: mapEntities,
  problems: (kernel) => unstoredFieldProblems(reflection(kernel)),
};
