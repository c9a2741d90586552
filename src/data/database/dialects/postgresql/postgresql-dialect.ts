import { SERVER_OPTIONS } from '../../connections/server-connection.ts';
import { ServerDriver } from '../../connections/server-driver.ts';
import type { Dialect } from '../dialect.ts';
import { postgresqlCatalog } from './postgresql-catalog.ts';
import { PostgresqlDdl } from './postgresql-ddl.ts';
import { postgresqlSyntax } from './postgresql-syntax.ts';
import { postgresqlTypes } from './postgresql-types.ts';

export const postgresqlDialect: Dialect = {
  engine: 'postgresql',
  title: 'PostgreSQL',
  driverNames: /^(pdo[_-])?(pgsql|postgres|postgresql)$/,
  options: [...SERVER_OPTIONS, 'options', 'search_path', 'channel_binding', 'pooler'],
  migrationFolder: 'Postgresql',
  isEmbedded: false,
  supportsTransactionalDdl: true,
  syntax: postgresqlSyntax,
  columnTypes: postgresqlTypes,
  catalog: postgresqlCatalog,
  ddl: new PostgresqlDdl(postgresqlSyntax.quote),
  async openDriver(options) {
    const { PostgresqlConnection } = await import('./postgresql-connection.ts');
    return new ServerDriver(options, PostgresqlConnection.open);
  },
};
