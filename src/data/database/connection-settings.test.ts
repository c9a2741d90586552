import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { it } from 'node:test';
import { accidentalSqlite, connectionOptionsOf } from './connection-settings.ts';

const optionsOf = (settings, warn?) =>
  connectionOptionsOf(settings, (path) => resolve('/app', path), '/app/Data', 'UTC', warn);

it('uses SQLite unless a database is named', () => {
  assert.equal(optionsOf({}).path, '/app/Data/Persistent/Database.sqlite');
  assert.equal(optionsOf({ dbname: 'flow' }).engine, 'mariadb');
  const urls = ['sqlite:///a.db', 'sqlite:////var/a.db', 'sqlite::memory:'];
  assert.deepEqual(
    urls.map((url) => optionsOf({ url }).path),
    ['/app/a.db', '/var/a.db', undefined],
  );
});

it('lets the parts of a URL win over single options', () => {
  const { engine, host, port, user, password, database, tls } = optionsOf({
    driver: 'pdo_mysql',
    user: 'kept',
    url: 'postgres://:p%40ss@[::1]:6432/blog?sslmode=verify-full',
  });
  assert.deepEqual(
    [engine, host, port, user, password, database, tls.mode],
    ['postgresql', '::1', 6432, 'kept', 'p@ss', 'blog', 'verify-full'],
  );
});

it('refuses an unknown driver, and a broken URL without showing it', () => {
  assert.throws(() => optionsOf({ driver: 'oci8' }), { code: 'DATABASE_SETTINGS' });
  assert.throws(
    () => optionsOf({ url: 'mysql://a:secret@host:port' }),
    (error) => !error.message.includes('secret') && !error.cause,
  );
});

it('understands how hosting providers ask for TLS', () => {
  const modes = {
    'postgres://h/d': undefined,
    'postgres://h/d?ssl=true': 'verify-full',
    'postgres://h/d?ssl': 'verify-full',
    'postgres://h/d?tls': 'verify-full',
    'postgres://h/d?sslmode=verify-ca&sslrootcert=ca.pem': 'verify-full',
    'postgres://h/d?ssl=0': 'disable',
    'postgres://h/d?sslmode=no-verify': 'require',
    'postgres://h/d?sslmode=require&sslrootcert=ca.pem': 'verify-ca',
    'postgres://h/d?sslrootcert=system': 'verify-full',
    'mysql://h/d?ssl-mode=REQUIRED': 'require',
    'mysql://h/d?sslMode=VERIFY_IDENTITY': 'verify-full',
    'mysql://h/d?ssl-ca=ca.pem': 'verify-full',
  };
  for (const [url, mode] of Object.entries(modes)) assert.equal(optionsOf({ url }).tls?.mode, mode, url);
  const { tls } = optionsOf({ dbname: 'flow', driverOptions: { 1009: 'ca.pem' } });
  assert.deepEqual([tls.mode, tls.authorityFile], ['verify-full', '/app/ca.pem']);
});

it('takes every option from a URL too', () => {
  const options = optionsOf({
    url: 'postgresql:///d?host=/run/pg&connect_timeout=7&pgbouncer=true&poolSize=3&schema=a',
  });
  const { socket, connectTimeout, isPooled, poolSize, searchPath } = options;
  assert.deepEqual([socket, connectTimeout, isPooled, poolSize, searchPath], ['/run/pg', 7000, true, 3, 'a']);
  assert.equal(optionsOf({ url: 'sqlite:///a.db?queryTimeout=1' }).path, '/app/a.db');
});

it('refuses each option that it would not honour, by its name', () => {
  const refused = [
    [{ url: 'postgres://h/d?sslmode=verify_full' }, /"sslmode" in .*url cannot be "verify_full"/],
    [{ url: 'postgres://h/d?sslmod=require' }, /"sslmod" in .*url is not supported[^]*"sslmode"/],
    [{ url: 'postgres://h/d?ssl=maybe' }, /"ssl" .* must be true or false/],
    [{ url: 'postgres://h/d?ssl=true&sslmode=prefer' }, /contradicts/],
    [{ url: 'postgres://h/d?sslcert=a.pem' }, /needs both/],
    [{ url: 'postgres://h/d?connect_timeout=soon' }, /number of seconds/],
    [{ url: 'mysql://h/d?search_path=a' }, /does not apply to MariaDB/],
    [{ url: 'mysql://h/d?charset=latin1' }, /must be UTF-8/],
    [{ url: 'sqlite:///a.db?mode=ro' }, /"mode" .* is not supported/],
    [{ url: 'sqlite:///a.db?sslmode=require' }, /does not apply to SQLite/],
    [{ dbname: 'd', pasword: 'a' }, /backendOptions\.pasword is not supported/],
    [{ dbname: 'd', port: '33o6' }, /backendOptions\.port must be a whole number/],
    [{ url: 'postgres://h/d?readonly' }, /"readonly" .* is not supported/],
    [{ dbnmae: 'd' }, /dbnmae is not supported/],
    [{ dbname: 'd', usr: 'a' }, /usr is not supported/],
    [{ dbname: 'd', ssl_cipher: 'a' }, /ssl_cipher is not supported/],
    [{ dbname: 'd', schema: 'a' }, /does not apply to MariaDB/],
    [{ dbname: 'd', driverOptions: { 1010: '/etc/ssl' } }, /driverOptions\.1010 is not supported/],
  ];
  for (const [settings, message] of refused) {
    assert.throws(() => optionsOf(settings), { code: 'DATABASE_SETTINGS', message });
  }
});

it('takes the options of a Flow application, and those that another context left', () => {
  const flow = { dbname: 'd', charset: 'utf8mb4', defaultTableOptions: { charset: 'utf8mb4' }, driverOptions: [] };
  assert.equal(optionsOf({ ...flow, path: 'a.db', wrapperClass: null }).engine, 'mariadb');
  assert.equal(optionsOf({ ...flow, driver: 'pdo_sqlite', sslmode: 'require' }).engine, 'sqlite');
  assert.equal(optionsOf({ url: 'mysql://h/d?serverVersion=8.4&charset=utf8mb4' }).engine, 'mariadb');
});

it('only warns of settings whose loss does no harm', () => {
  const harmless = [
    { wrapperClass: 'Acme\\Connection' },
    { schema_filter: '/^a/' },
    { default_dbname: 'postgres' },
    { pool: { max: 3 } },
    { charset: 'latin1' },
    { options: { timeout: 5 } },
    { defaultTableOptions: { row_format: 'DYNAMIC' } },
    { driverOptions: { 1002: 'SET NAMES utf8mb4 COLLATE utf8mb4_bin' } },
  ];
  for (const settings of harmless) {
    const warnings = [];
    assert.deepEqual(
      optionsOf({ dbname: 'd', ...settings }, (warning) => warnings.push(warning)),
      optionsOf({ dbname: 'd' }),
    );
    assert.equal(warnings.length, 1);
    assert.ok(warnings[0].message.includes(Object.keys(settings)[0]));
  }
});

it("lets no other client's option override ours", () => {
  assert.equal(optionsOf({ dbname: 'ours', database: 'other' }).database, 'ours');
  const driverOptions = { 1009: 'ca.pem', 1014: false };
  assert.equal(optionsOf({ dbname: 'd', sslmode: 'verify-full', driverOptions }).tls.mode, 'verify-full');
  assert.equal(optionsOf({ dbname: 'd', driverOptions: { 1014: false } }).tls, undefined);
});

it('notices when SQLite is used only because a variable is empty', () => {
  for (const settings of [{ url: false }, { url: '' }, { dbname: false, user: 'app' }, { path: false }]) {
    assert.match(accidentalSqlite(settings).message, /is empty, so the database is the SQLite file/);
  }
  for (const settings of [{ url: null }, { url: false, driver: 'pdo_sqlite' }, { url: false, dbname: 'd' }]) {
    assert.equal(accidentalSqlite(settings), undefined);
  }
});
