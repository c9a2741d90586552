// Runs the tests of the database and of persistence behind PgBouncer in transaction mode, and on MySQL.
// `TEST_MYSQLD` is the path of MySQL's `mysqld`. Arguments name other test files, as for `npm test`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  findProgram,
  startMysql,
  startPgbouncer,
  startPostgresql,
  type OwnServer,
} from '../test/support/own-servers.ts';

const SUITE = ['data/database/', 'test/data/persistence/'];

const mysqld = process.env.TEST_MYSQLD;
if (!findProgram('pgbouncer') || !mysqld) {
  console.error("This needs pgbouncer on the PATH, and the path of MySQL's mysqld in TEST_MYSQLD.");
  process.exit(1);
}

const servers: OwnServer[] = [];
const kept = (server: OwnServer): string => (servers.unshift(server), server.url);
try {
  const env = {
    ...process.env,
    TEST_ENGINES: process.env.TEST_ENGINES ?? 'postgresql,mariadb',
    TEST_POSTGRESQL_URL: kept(await startPgbouncer(kept(await startPostgresql()))),
    TEST_MARIADB_URL: kept(await startMysql(mysqld)),
  };
  const words = process.argv.slice(2);
  const files = words.every((word) => word.startsWith('--')) ? SUITE : [];
  const command = [...process.execArgv, 'scripts/run-tests.ts', ...files, ...words];
  const [status] = await once(spawn(process.execPath, command, { env, stdio: 'inherit' }), 'exit');
  process.exitCode = status ?? 1;
} finally {
  for (const server of servers) await server.stop();
}
