// Database servers that a test starts for itself, on a free loopback port, to configure as it likes.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { runScripts } from './databases.ts';

const NOBODY = 65_534;
/** None of the servers runs as root. */
const account = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

export interface OwnServer {
  /** For its administrator, who needs no password. */
  readonly url: string;
  /** Holds its socket, `server.pem` for the name localhost, `client.pem`, their authority `ca.pem`, and `other-ca.pem`. */
  readonly folder: string;
  stop(): Promise<void>;
}

export function findProgram(name: string): string | undefined {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  const debian = ['/usr/sbin', ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`)];
  return [...process.env.PATH!.split(delimiter), ...debian].map((folder) => join(folder, name)).find(existsSync);
}

/** @param access Lines of `pg_hba.conf` for other users. */
export async function startPostgresql(access: readonly string[] = []): Promise<OwnServer> {
  const [folder, port] = [await folderWithCertificates(), await freePort()];
  await run(findProgram('initdb')!, '-D data -U admin -A trust -E UTF8 --locale=C.UTF-8 --no-sync', folder);
  writeFileSync(
    join(folder, 'data/pg_hba.conf'),
    [...access, 'local all all trust', 'host all admin all trust'].join('\n'),
  );
  const files = { ssl_cert_file: 'server.pem', ssl_key_file: 'server.key', ssl_ca_file: 'ca.pem' };
  const settings = ['ssl=on', 'fsync=off', ...Object.entries(files).map(([name, file]) => `${name}=../${file}`)];
  const words = `-D data -h 127.0.0.1 -p ${port} -k ${folder} --${settings.join(' --')}`;
  return serve(findProgram('postgres')!, words, folder, `postgresql://admin@127.0.0.1:${port}/postgres`, 'SIGQUIT');
}

/** In transaction mode, and handing its sessions out in rotation, so that relying on one fails soon. */
export async function startPgbouncer(serverUrl: string): Promise<OwnServer> {
  const [folder, port] = [newFolder(), await freePort()];
  const server = new URL(serverUrl);
  const configuration = `[databases]
* = host=${server.hostname} port=${server.port} user=${server.username}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
server_round_robin = 1
max_client_conn = 500
log_connections = 0
log_disconnections = 0
`;
  writeFileSync(join(folder, 'pgbouncer.ini'), configuration);
  return serve(findProgram('pgbouncer')!, 'pgbouncer.ini', folder, Object.assign(server, { port }).href);
}

/** @param program The path of MariaDB's `mariadbd` or MySQL's `mysqld`. */
export async function startMysql(program: string, settings: readonly string[] = []): Promise<OwnServer> {
  const [folder, port] = [await folderWithCertificates(), await freePort()];
  const common = `--no-defaults --datadir=${folder}/data --innodb-flush-log-at-trx-commit=0 --innodb-doublewrite=0`;
  const isMariadb = program.endsWith('mariadbd');
  if (isMariadb)
    await run('mariadb-install-db', `${common} --auth-root-authentication-method=normal --skip-test-db`, folder);
  else await run(program, `${common} --initialize-insecure`, folder);
  const words = [
    `${common} --bind-address=127.0.0.1 --port=${port} --socket=${folder}/socket --skip-log-bin`,
    `--ssl-ca=${folder}/ca.pem --ssl-cert=${folder}/server.pem --ssl-key=${folder}/server.key`,
    ...(isMariadb ? [] : ['--mysqlx=OFF', '--performance-schema=OFF']),
    ...settings,
  ];
  return serve(program, words.join(' '), folder, `mysql://root@127.0.0.1:${port}/mysql`);
}

async function serve(
  program: string,
  words: string,
  folder: string,
  url: string,
  signal: NodeJS.Signals = 'SIGKILL',
): Promise<OwnServer> {
  const server = spawn(program, words.split(' '), { ...account, cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  server.stderr.on('data', (text) => (log = (log + text).slice(-4000)));
  const exited = once(server, 'exit');
  process.once('exit', () => server.kill(signal));
  const stop = async (): Promise<void> => {
    server.kill(signal);
    await exited;
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  for (let tries = 0; ; tries++) {
    try {
      await runScripts(url, ['SELECT 1']);
      return { url, folder, stop };
    } catch (cause) {
      if (server.exitCode === null && tries < 300) await setTimeout(200);
      else throw (await stop(), new Error(`${program} did not start:\n${log}`, { cause }));
    }
  }
}

async function folderWithCertificates(): Promise<string> {
  const folder = newFolder();
  const create = (name: string, subject: string, more = ''): Promise<void> => {
    const key = `-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout ${name}.key`;
    return run('openssl', `req -x509 ${key} -out ${name}.pem -days 2 -subj /CN=${subject} ${more}`, folder);
  };
  const signed = '-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE';
  await create('ca', 'authority');
  await create('other-ca', 'other');
  await create('server', 'localhost', `${signed} -addext subjectAltName=DNS:localhost`);
  await create('client', 'certified', signed);
  return folder;
}

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-server-'));
  if (account.uid) chownSync(folder, NOBODY, NOBODY);
  return folder;
}

async function run(program: string, words: string, folder: string): Promise<void> {
  await promisify(execFile)(program, words.trim().split(' '), { ...account, cwd: folder });
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
