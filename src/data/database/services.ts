import { asWarning, type MillraceError, type Problem } from '../../base/errors/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { packageManager, pathResolver } from '../../core/packages/index.ts';
import { readingSettings, setting, withSettingOrigin } from '../../core/configuration/index.ts';
import { warnAtBoot } from '../../core/log/index.ts';
import type { BackendOptions, ConnectionOptions } from './connection-options.ts';
import { accidentalSqlite, connectionOptionsOf } from './connection-settings.ts';
import { Database } from './database.ts';
import { Migrator } from './migrations/migrator.ts';
import { tableOf } from './schema/table-draft.ts';
import { SqlDates } from './sql-dates.ts';

interface PersistenceSettings {
  readonly backendOptions: BackendOptions | null;
  readonly timeZone: string;
  readonly addMissingTables: boolean | null;
}

const SETTINGS = 'Neos.Flow.persistence';

/** A kernel that reads on past wrong settings gets stand-ins, so that it still finds the mistakes of entities. */
const connection = service((kernel) => {
  const { backendOptions, timeZone } = setting<PersistenceSettings>(kernel, SETTINGS);
  const warnings: Problem[] = [];
  const warn = (warning: MillraceError): void => void warnings.push(asWarning(withSettingOrigin(kernel, warning)));
  const read = <T>(step: () => T): T | undefined => kernel.attempt(() => readingSettings(kernel, step));
  const zone = read(() => new SqlDates(timeZone)) ? timeZone : 'UTC';
  const optionsOf = (written: BackendOptions): ConnectionOptions =>
    connectionOptionsOf(written, pathResolver(kernel), kernel.dataPath, zone, warn);
  const options = read(() => optionsOf(backendOptions ?? {})) ?? optionsOf({ memory: true });
  return { options, warnings };
});

export const database: (kernel: Kernel) => Database = service((kernel) => {
  const { options } = connection(kernel);
  const { addMissingTables } = setting<PersistenceSettings>(kernel, SETTINGS);
  const addMissing = (): Promise<unknown> => migrator(kernel).addMissing();
  const beforeFirstUse = (addMissingTables ?? !kernel.isProduction) ? addMissing : undefined;
  // The commands for migrations open it without starting the application.
  const onOpen = (): void => warnOfAccidentalSqlite(kernel);
  const created = new Database(options, { timeZone: options.timeZone, onOpen, beforeFirstUse });
  kernel.onShutdown(() => created.close());
  return created;
});

/** The options that have no effect. */
export function connectionProblems(kernel: Kernel): Problem[] {
  return connection(kernel).warnings;
}

/** It is no error, because an application may well run on the default file until it is given a URL. */
const givenWarning = service((kernel) => {
  const { backendOptions } = setting<PersistenceSettings>(kernel, SETTINGS);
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
