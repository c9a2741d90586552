import { service, type Kernel } from '../../core/kernel/index.ts';
import { packageManager, pathResolver } from '../../core/packages/index.ts';
import { setting } from '../../core/configuration/index.ts';
import { connectionOptionsOf, type BackendOptions } from './connection-options.ts';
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
  const options = connectionOptionsOf(backendOptions ?? {}, pathResolver(kernel), kernel.dataPath);
  const addMissing = (): Promise<unknown> => migrator(kernel).addMissing();
  const beforeFirstUse = (addMissingTables ?? !kernel.isProduction) ? addMissing : undefined;
  const created = new Database(options, { timeZone, beforeFirstUse });
  kernel.onShutdown(() => created.close());
  return created;
});

export const migrator = service((kernel) => {
  const { engine } = database(kernel);
  const expected = kernel.contributions('tables').flatMap((tables) => tables.map((table) => tableOf(engine, table)));
  return new Migrator(database(kernel), expected, packageManager(kernel).packages);
});
