import type { ConnectionOptions } from './connection-options.ts';
import type { Driver } from './driver.ts';
import { ServerDriver } from './server-driver.ts';

/** Loads only the client of the engine in use. */
export async function openDriver(options: ConnectionOptions): Promise<Driver> {
  switch (options.engine) {
    case 'sqlite':
      return (await import('./dialects/sqlite/sqlite-driver.ts')).SqliteDriver.open(options);
    case 'postgresql':
      return new ServerDriver(
        options,
        (await import('./dialects/postgresql/postgresql-connection.ts')).PostgresqlConnection.open,
      );
    case 'mariadb':
      return new ServerDriver(
        options,
        (await import('./dialects/mariadb/mariadb-connection.ts')).MariadbConnection.open,
      );
  }
}
