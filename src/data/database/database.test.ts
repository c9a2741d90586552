import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import { it } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { temporaryFolder, writeFiles } from '../../../test/support/project.ts';
import { connectionOptionsOf } from './connection-settings.ts';
import { Database } from './database.ts';

function open(test, options = {}) {
  const database = new Database(connectionOptionsOf({ memory: true, ...options }, resolve, '.'));
  test.after(() => database.close());
  return database;
}

it('rolls back a transaction that stalls, and lets nothing of it through later', async (test) => {
  const database = open(test, { queryTimeout: 0.1 });
  await database.execute('CREATE TABLE log (n INT)');
  let resume, late;
  const stalled = database.transaction(async () => {
    await database.execute('INSERT INTO log VALUES (1)');
    late = new Promise((resolve) => (resume = resolve)).then(() => database.execute('INSERT INTO log VALUES (2)'));
    await late;
  });
  await assert.rejects(stalled, { status: 503 });
  resume();
  await assert.rejects(late, { status: 503 });
  await database.execute('INSERT INTO log VALUES (3)');
  assert.deepEqual(await database.query('SELECT n FROM log'), [{ n: 3 }]);
});

it('sees new rows after a stream that was left early', async (test) => {
  const database = open(test);
  await database.execute(
    'CREATE TABLE log AS WITH s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s LIMIT 2000) SELECT n FROM s',
  );
  for await (const rows of database.stream('SELECT n FROM log', [])) if (rows) break;
  await database.execute('DELETE FROM log WHERE n > 1');
  const batches = [];
  for await (const rows of database.stream('SELECT n FROM log WHERE n > ?', [0])) batches.push(rows);
  assert.deepEqual(batches, [[[1]]]);
});

it('reads a single row by its own values, whatever the statement did before', async (test) => {
  const database = open(test);
  await database.execute('CREATE TABLE log AS SELECT 1 AS n UNION SELECT 2');
  const read = async (form, n, addend = 0n) =>
    database.run(form, 'SELECT n + abs(?) FROM log WHERE n = ?', [addend, n]);
  assert.deepEqual(await read('arrays', 1), [[1]]);
  assert.deepEqual(await read('single', 2), [[2]]);
  assert.deepEqual(await read('single', 3), []);
  await database.execute('INSERT INTO log VALUES (3), (4)');
  assert.deepEqual(await read('single', 4), [[4]]);
  await assert.rejects(read('single', 1, -(2n ** 63n)), /integer overflow/);
  assert.deepEqual(await read('single', 3), [[3]]);
});

it('refuses text that SQLite would cut short', async (test) => {
  await assert.rejects(open(test).query('SELECT ?', ['a\0b']), { code: 'DATABASE_VALUE', status: 400 });
});

it('is unavailable where its file cannot be', async (test) => {
  const folder = temporaryFolder();
  writeFiles(folder, { file: '' });
  await assert.rejects(open(test, { memory: false, path: join(folder, 'file/a.sqlite') }).query('SELECT 1'), {
    status: 503,
  });
});

it('gives others their turn at a SQLite file, however many writes of its own are waiting', async (test) => {
  const options = connectionOptionsOf({ path: join(temporaryFolder(), 'Shared.sqlite') }, resolve, '.');
  const [busy, other] = [new Database(options), new Database(options)];
  test.after(() => Promise.all([busy.close(), other.close()]));
  await other.execute('CREATE TABLE log (n INT)');
  await busy.query('SELECT 1');
  let isDone = false;
  const lanes = [1, 2].map(async () => {
    while (!isDone) await busy.transaction(() => setTimeout(2));
  });
  await setTimeout(10);
  const written = await other.execute('INSERT INTO log VALUES (1)').finally(() => (isDone = true));
  await Promise.all(lanes);
  assert.equal(written, 1);
});

it('commits after a write that returns rows, and counts them', async (test) => {
  const database = open(test);
  await database.execute('CREATE TABLE log AS SELECT 1 AS n UNION SELECT 2 UNION SELECT 3');
  assert.equal(await database.execute('DELETE FROM log WHERE n < 3 RETURNING n'), 2);
  await database.execute('UPDATE log SET n = 4');
  assert.deepEqual(await database.query('SELECT n FROM log'), [{ n: 4 }]);
});

it('takes a trigger for one statement, and counts numbered and named parameters', async (test) => {
  const database = open(test);
  await database.execute('CREATE TABLE log ([a;?] INT); -- the end');
  const trigger = 'CREATE TRIGGER t AFTER INSERT ON log BEGIN SELECT CASE WHEN 1 THEN 2 END; DELETE FROM log; end;';
  await assert.rejects(database.execute(`${trigger} DROP TABLE log`), /several/);
  await database.execute(trigger);
  assert.deepEqual(await database.query('SELECT ?2 + ?1 + ?2 + :a + :a AS n', [1, 10, 100]), [{ n: 221 }]);
  await assert.rejects(database.query('SELECT ?2', [1]), /has 2 parameters/);
});

it('ends an endless read without holding up others, and sees new rows after asking for its plan', async (test) => {
  const database = open(test, { queryTimeout: 1 });
  const counting = (condition) => `WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE ${condition})`;
  const endless = assert.rejects(database.query(`${counting('1')} SELECT MAX(n) FROM r`), { status: 503 });
  await database.execute('CREATE TABLE log (n INT)');
  for (let n = 1; n < 4; n++) {
    await database.execute('INSERT INTO log VALUES (?)', [n]);
    assert.deepEqual(await database.query(`SELECT MAX(n) AS n FROM log WHERE n <= ${n}`), [{ n }]);
  }
  await endless;
  const last = await database.query(`${counting('n < ?')} SELECT MAX(n) AS n, ? AS big, x'61' AS b FROM r`, [
    3,
    2n ** 60n,
  ]);
  assert.deepEqual(last, await database.query("SELECT 3 AS n, ? AS big, x'61' AS b", [2n ** 60n]));
  await assert.rejects(database.query(`${counting('0')} SELECT abs(?) FROM r`, [-(2n ** 63n)]), /integer overflow/);
});
