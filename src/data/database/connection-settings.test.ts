import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { it } from 'node:test';
import { connectionOptionsOf } from './connection-settings.ts';

const optionsOf = (settings) => connectionOptionsOf(settings, (path) => resolve('/app', path), '/app/Data');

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
    [engine, host, port, user, password, database, tls.verify],
    ['postgresql', '::1', 6432, 'kept', 'p@ss', 'blog', true],
  );
});

it('refuses an unknown driver, and a broken URL without showing it', () => {
  assert.throws(() => optionsOf({ driver: 'oci8' }), { code: 'DATABASE_SETTINGS' });
  assert.throws(
    () => optionsOf({ url: 'mysql://a:secret@host:port' }),
    (error) => !error.message.includes('secret') && !error.cause,
  );
});
