import { SERVER_OPTIONS } from '../../connections/server-connection.ts';
import { ServerDriver } from '../../connections/server-driver.ts';
import type { Dialect } from '../dialect.ts';
import { mariadbCatalog } from './mariadb-catalog.ts';
import { MariadbDdl } from './mariadb-ddl.ts';
import { mariadbSyntax } from './mariadb-syntax.ts';
import { mariadbTypes } from './mariadb-types.ts';

export const mariadbDialect: Dialect = {
  engine: 'mariadb',
  title: 'MariaDB',
  driverNames: /^(pdo[_-])?(mysql[i2]?|mariadb)$/,
  options: [...SERVER_OPTIONS, 'serverPublicKey', 'allowPublicKeyRetrieval'],
  migrationFolder: 'Mysql',
  isEmbedded: false,
  supportsTransactionalDdl: false,
  syntax: mariadbSyntax,
  columnTypes: mariadbTypes,
  catalog: mariadbCatalog,
  ddl: new MariadbDdl(mariadbSyntax.quote),
  async openDriver(options) {
    const { MariadbConnection } = await import('./mariadb-connection.ts');
    return new ServerDriver(options, MariadbConnection.open);
  },
};
