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
  const options = readingSettings(kernel, () =>
    connectionOptionsOf(backendOptions ?? {}, pathResolver(kernel), kernel.dataPath, timeZone),
  );
  const addMissing = (): Promise<unknown> => migrator(kernel).addMissing();
  const beforeFirstUse = (addMissingTables ?? !kernel.isProduction) ? addMissing : undefined;
  const created = readingSettings(kernel, () => new Database(options, { timeZone, beforeFirstUse }));
  kernel.onShutdown(() => created.close());
  return created;
});

/** It is no error, because an application may well run on the default file until it is given a URL. */
export function warnOfAccidentalSqlite(kernel: Kernel): void {
  const { backendOptions } = setting<PersistenceSettings>(kernel, 'Neos.Flow.persistence');
  const warning = kernel.isProduction && accidentalSqlite(backendOptions ?? {});
  if (warning) warnAtBoot(kernel, warning);
}

export const migrator = service((kernel) => {
  const { dialect } = database(kernel);
  const expected = kernel.contributions('tables').flatMap((tables) => tables.map((table) => tableOf(dialect, table)));
  return new Migrator(database(kernel), expected, packageManager(kernel).packages);
});
