import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { connectTo, runScripts } from '../../support/databases.ts';
import { findProgram, startMysql, startPgbouncer, startPostgresql } from '../../support/own-servers.ts';
import { skipWithout } from '../../support/services.ts';

const UNAVAILABLE = { code: 'DATABASE_UNAVAILABLE' };

function urlOf(server, login, query = '', host = '127.0.0.1') {
  const { protocol, port } = new URL(server.url);
  return `${protocol}//${login}@${host}:${port}/app?${query.replaceAll('~', server.folder)}`;
}

/** The users `anyone` and `encrypted` have the password `secret`, and `certified` has a certificate. */
function itHonoursTls(server, isEncrypted) {
  const connect = (test, ...parts) => isEncrypted(connectTo(test, urlOf(server(), ...parts), { connectTimeout: 20 }));

  it('encrypts as sslmode says', async (test) => {
    const modes = { '': false, disable: false, allow: false, prefer: true, require: true };
    for (const [mode, expected] of Object.entries(modes)) {
      assert.equal(await connect(test, 'anyone:secret', `sslmode=${mode}`), expected, mode);
    }
    assert.equal(await connect(test, 'encrypted:secret', 'sslmode=allow'), true);
    await assert.rejects(connect(test, 'encrypted:secret', 'sslmode=disable'), UNAVAILABLE);
  });

  it('checks the authority, and unless only TLS is required, the name', async (test) => {
    const verify = (query, host) => connect(test, 'anyone:secret', query, host);
    assert.equal(await verify('sslmode=require&sslrootcert=~/ca.pem'), true);
    await assert.rejects(verify('sslmode=verify-ca&sslrootcert=~/ca.pem'), /does not match/);
    assert.equal(await verify('sslmode=verify-full&sslrootcert=~/ca.pem', 'localhost'), true);
    await assert.rejects(verify('sslmode=verify-full&sslrootcert=~/ca.pem'), /does not match/);
    await assert.rejects(verify('ssl=true', 'localhost'), /certificate/);
    for (const mode of ['require', 'verify-ca', 'verify-full']) {
      await assert.rejects(verify(`sslmode=${mode}&sslrootcert=~/other-ca.pem`, 'localhost'), /certificate/);
    }
    await assert.rejects(verify('sslmode=verify-ca&sslrootcert=~/missing.pem'), /missing\.pem/);
  });

  it('shows a certificate of its own', async (test) => {
    assert.equal(await connect(test, 'certified', 'sslmode=require&sslcert=~/client.pem&sslkey=~/client.key'), true);
    await assert.rejects(connect(test, 'certified', 'sslmode=require'), UNAVAILABLE);
  });
}

const hasPostgresql = Boolean(findProgram('initdb') && findProgram('pgbouncer'));

describe('a PostgreSQL with other defaults', { skip: skipWithout('initdb or pgbouncer', hasPostgresql) }, () => {
  let server, pooler;
  before(async () => {
    const access = ['host all anyone all scram-sha-256', 'hostssl all encrypted all scram-sha-256'];
    server = await startPostgresql([...access, 'hostssl all certified all cert']);
    const defaults = ["DateStyle = 'SQL, DMY'", "TimeZone = 'Asia/Tokyo'", 'extra_float_digits = -3'];
    await runScripts(server.url, [
      "CREATE USER anyone PASSWORD 'secret'; CREATE USER encrypted PASSWORD 'secret'; CREATE USER certified",
      'CREATE DATABASE app',
      ...[...defaults, 'standard_conforming_strings = off'].map((setting) => `ALTER DATABASE app SET ${setting}`),
    ]);
    await runScripts(urlOf(server, 'admin'), ['CREATE SCHEMA tenant']);
    pooler = await startPgbouncer(server.url);
  });
  after(() => Promise.all([pooler?.stop(), server?.stop()]));

  const isEncrypted = async (database) =>
    (await database.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()'))[0].ssl;
  itHonoursTls(() => server, isEncrypted);

  it('insists on channel binding, and on TLS, if asked to', async (test) => {
    const connect = (...parts) => isEncrypted(connectTo(test, urlOf(...parts)));
    assert.equal(await connect(server, 'anyone:secret', 'sslmode=require&channel_binding=require'), true);
    await assert.rejects(connect(server, 'anyone:secret', 'channel_binding=require'), /channel binding/);
    await assert.rejects(connect(server, 'admin', 'sslmode=require&channel_binding=require'), /channel binding/);
    await assert.rejects(connect(pooler, 'admin', 'sslmode=require'), /does not support SSL/);
    assert.equal(await connect(pooler, 'admin', 'sslmode=prefer'), false);
    assert.equal(await connect(server, 'anyone', 'host=~'), false);
  });

  for (const way of ['directly', 'through a pooler']) {
    it(`reads and writes values as ever, ${way}`, async (test) => {
      const url = urlOf(way === 'directly' ? server : pooler, 'admin', 'options=-c%20search_path%3Dtenant');
      const database = connectTo(test, url, {}, 'Europe/Berlin');
      const at = new Date('2024-03-04T10:00:00Z');
      const sql = `SELECT ?::timestamp AS wall, ?::timestamptz AS at, ?::float8 AS n, '\\' AS text, current_schema() AS home`;
      const expected = { wall: '2024-03-04 11:00:00', at, n: 0.1 + 0.2, text: '\\', home: 'tenant' };
      const read = () => database.query(sql, [at, at, 0.1 + 0.2]);
      for (const rows of await Promise.all([read(), read(), read(), database.transaction(read)])) {
        assert.deepEqual(rows, [expected]);
      }
      for await (const rows of database.stream(sql, database.toSqlValues([at, at, 0.1 + 0.2]))) {
        assert.deepEqual(rows, [Object.values(expected)]);
      }
      const other = connectTo(test, urlOf(pooler, 'admin'));
      assert.deepEqual(await other.query('SELECT current_schema() AS home'), [{ home: 'public' }]);
    });
  }

  for (const setting of ['', 'pooler=true', 'pooler=false']) {
    it(`gives each statement its own rows through a pooler, with "${setting}"`, async (test) => {
      const database = connectTo(test, `${pooler.url}?${setting}`, { poolSize: 4 });
      const numbers = Array.from({ length: 180 }, (_, n) => n % 7);
      const rows = await Promise.all(numbers.map((n) => database.query(`SELECT ${n} AS n`)));
      assert.deepEqual(
        rows.map(([{ n }]) => n),
        numbers,
      );
    });
  }
});

const mysqld = process.env.TEST_MYSQLD ?? findProgram('mariadbd');

describe('a MariaDB or MySQL with other defaults', { skip: skipWithout('mariadbd', Boolean(mysqld)) }, () => {
  let server;
  before(async () => {
    const defaults = ['--sql-mode=NO_BACKSLASH_ESCAPES', '--character-set-server=latin1', '--autocommit=0'];
    server = await startMysql(mysqld, [...defaults, '--default-time-zone=+09:00']);
    const users = {
      anyone: "IDENTIFIED BY 'secret'",
      newcomer: "IDENTIFIED BY 'secret'",
      encrypted: "IDENTIFIED BY 'secret' REQUIRE SSL",
      certified: 'REQUIRE X509',
    };
    await runScripts(server.url, [
      'CREATE DATABASE app',
      "SET GLOBAL init_connect = 'SET NAMES latin1; SET sql_select_limit = 1'",
      ...Object.entries(users).flatMap(([name, how]) => [
        `CREATE USER ${name} ${how}`,
        `GRANT ALL ON app.* TO ${name}`,
      ]),
    ]);
  });
  after(() => server?.stop());

  const isEncrypted = async (database) => (await database.query("SHOW STATUS LIKE 'Ssl_cipher'"))[0].Value !== '';
  itHonoursTls(() => server, isEncrypted);

  it('logs in for the first time without TLS, and through its socket', async (test) => {
    assert.equal(await isEncrypted(connectTo(test, urlOf(server, 'newcomer:secret'))), false);
    assert.equal(await isEncrypted(connectTo(test, urlOf(server, 'encrypted:secret', 'ssl-mode=REQUIRED'))), true);
    assert.equal(await isEncrypted(connectTo(test, urlOf(server, 'root', 'socket=~/socket'))), false);
  });

  it('stores values whole, or refuses them', async (test) => {
    const [database, other] = [1, 2].map(() => connectTo(test, urlOf(server, 'anyone:secret')));
    await database.execute('CREATE TABLE log (text VARCHAR(2), at TIMESTAMP NULL) CHARACTER SET utf8mb4');
    await assert.rejects(database.execute('INSERT INTO log (text) VALUES (?)', ['abc']), { code: 'DATABASE_VALUE' });
    for (const text of ['😀ü', '%'])
      await database.execute('INSERT INTO log VALUES (?, ?)', [text, new Date(86_400_000)]);
    const rows = await other.query("SELECT text, text LIKE '\\%' AS fits, at, @@time_zone AS zone FROM log ORDER BY 2");
    assert.deepEqual(rows, [
      { text: '😀ü', fits: 0, at: '1970-01-02 00:00:00', zone: '+09:00' },
      { text: '%', fits: 1, at: '1970-01-02 00:00:00', zone: '+09:00' },
    ]);
  });
});
