import type { Dialect } from '../dialect.ts';
import { sqliteCatalog } from './sqlite-catalog.ts';
import { SqliteDdl } from './sqlite-ddl.ts';
import { sqliteSyntax } from './sqlite-syntax.ts';
import { sqliteTypes } from './sqlite-types.ts';

export const sqliteDialect: Dialect = {
  engine: 'sqlite',
  title: 'SQLite',
  driverNames: /^(pdo[_-])?sqlite3?$/,
  options: ['path', 'memory'],
  migrationFolder: 'Sqlite',
  isEmbedded: true,
  supportsTransactionalDdl: true,
  syntax: sqliteSyntax,
  columnTypes: sqliteTypes,
  catalog: sqliteCatalog,
  ddl: new SqliteDdl(sqliteSyntax.quote),
  optionsInUrl(url) {
    // As in Doctrine, three slashes start a relative path and four an absolute one.
    const path = /^(?:pdo-)?sqlite3?:(?:\/\/\/?)?(.*)$/.exec(url)?.[1];
    return path === undefined ? undefined : { driver: 'sqlite', path };
  },
  async openDriver(options) {
    const { SqliteDriver } = await import('./sqlite-driver.ts');
    return SqliteDriver.open(options);
  },
};
