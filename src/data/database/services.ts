import type { MillraceError } from '../../base/errors/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { packageManager, pathResolver } from '../../core/packages/index.ts';
import { readingSettings, setting } from '../../core/configuration/index.ts';
import { warnAtBoot } from '../../core/log/index.ts';
import type { BackendOptions } from './connection-options.ts';
import { accidentalSqlite, connectionOptionsOf } from './connection-settings.ts';
import { Database } from './database.ts';
import { Migrator } from './migrations/migrator.ts';
import { tableOf } from './schema/table-draft.ts';

interface PersistenceSettings {
  readonly backendOptions: BackendOptions | null;
  readonly timeZone: string;
  readonly addMissingTables: boolean | null;
}

export const database: (kernel: Kernel) => Database = service((kernel) => {
  const { backendOptions, timeZone, addMissingTables } = setting<PersistenceSettings>(kernel, 'Neos.Flow.persistence');
  const warn = (warning: MillraceError): void => warnAtBoot(kernel, warning);
  const options = readingSettings(kernel, () =>
    connectionOptionsOf(backendOptions ?? {}, pathResolver(kernel), kernel.dataPath, timeZone, warn),
  );
  const addMissing = (): Promise<unknown> => migrator(kernel).addMissing();
  const beforeFirstUse = (addMissingTables ?? !kernel.isProduction) ? addMissing : undefined;
  // The commands for migrations open it without starting the application.
  const onOpen = (): void => warnOfAccidentalSqlite(kernel);
  const created = readingSettings(kernel, () => new Database(options, { timeZone, onOpen, beforeFirstUse }));
  kernel.onShutdown(() => created.close());
  return created;
});

/** It is no error, because an application may well run on the default file until it is given a URL. */
const givenWarning = service((kernel) => {
  const { backendOptions } = setting<PersistenceSettings>(kernel, 'Neos.Flow.persistence');
  const warning = kernel.isProduction && accidentalSqlite(backendOptions ?? {});
  if (warning) warnAtBoot(kernel, warning);
  return { warning };
});

/** Warns once, however often it is called. */
export function warnOfAccidentalSqlite(kernel: Kernel): void {
  givenWarning(kernel);
}

export const migrator = service((kernel) => {
  const { dialect } = database(kernel);
  const expected = kernel.contributions('tables').flatMap((tables) => tables.map((table) => tableOf(dialect, table)));
  return new Migrator(database(kernel), expected, packageManager(kernel).packages);
});
