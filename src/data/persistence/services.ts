import type { Dictionary } from '../../base/values/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { setting } from '../../core/configuration/index.ts';
import { lateWriteReporter, logger } from '../../core/log/index.ts';
import { reflection } from '../../core/reflection/index.ts';
import type { InstanceInitializer } from '../../core/objects/index.ts';
import { database } from '../database/index.ts';
import { EntityCatalog } from './model/entity-catalog.ts';
import { buildModels } from './model/model-builder.ts';
import { ReflectedDefinitions } from './model/reflected-definitions.ts';
import { withStoredNames } from './model/stored-names.ts';
import { PersistenceManager } from './persistence-manager.ts';
import { PersistenceMiddleware } from './persistence-middleware.ts';
import { Repository } from './repository.ts';

const definitions = service((kernel) => {
  const builtIn = kernel.contributions('entities').flat();
  return new ReflectedDefinitions(reflection(kernel), builtIn, kernel.attempt);
});

export const entityCatalog = service((kernel) => {
  const { dates, dialect } = database(kernel);
  const timeZone = setting<string | null | undefined>(kernel, 'Neos.Flow.i18n.timeZone') ?? undefined;
  const storage = { dates, timeZone, hasLooseNumbers: dialect.syntax.hasLooseNumbers === true };
  return new EntityCatalog(withStoredNames(buildModels(definitions(kernel).all(), storage, kernel.attempt), dialect));
});

export const persistenceManager = service(
  (kernel) => new PersistenceManager(database(kernel), entityCatalog(kernel), lateWriteReporter(kernel)),
);

export function persistenceMiddleware(kernel: Kernel): PersistenceMiddleware {
  const warn = (text: string): void => logger(kernel).warning(text);
  return new PersistenceMiddleware(persistenceManager(kernel), warn, kernel.isDevelopment);
}

export function repositoryInitializer(kernel: Kernel): InstanceInitializer<Repository<object>> {
  return {
    base: Repository,
    initialize: (repository, type) =>
      Repository.attach(repository, persistenceManager(kernel), definitions(kernel).entityOfRepository(type)),
  };
}

export function mapEntities(kernel: Kernel): void {
  persistenceManager(kernel);
  for (const { objectName, typeParameters } of reflection(kernel).implementationsOf('Millrace\\Repository')) {
    if (!typeParameters?.length) kernel.attempt(() => definitions(kernel).entityOfRepository(objectName));
  }
}

/** An application that has neither entities nor a database server must not get a SQLite file from a health check. */
export function databaseChecks(kernel: Kernel): Dictionary<() => unknown> {
  const isUsed = !database(kernel).dialect.isEmbedded || reflection(kernel).classesAnnotatedWith('entity').length > 0;
  return isUsed ? { database: () => database(kernel).query('SELECT 1') } : {};
}
