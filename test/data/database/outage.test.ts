import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { describe, it } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { connectionOptionsOf } from '../../../src/data/database/connection-settings.ts';
import { Database } from '../../../src/data/database/database.ts';
import { connectTo, createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { startRelay } from '../../support/relay.ts';

const UNAVAILABLE = { code: 'DATABASE_UNAVAILABLE', status: 503 };

async function relayedDatabase(test, engine, options = {}) {
  const { url, drop } = await createDatabase(engine);
  const relay = await startRelay(url);
  const database = new Database(connectionOptionsOf({ url: relay.url, poolSize: 2, ...options }, resolve, '.'));
  test.after(() => database.close().then(relay.stop).then(drop));
  return { database, relay, url, burst: () => Array.from({ length: 9 }, () => database.query('SELECT * FROM log')) };
}

for (const engine of engines.filter((name) => name !== 'sqlite')) {
  const skip = await skipWithoutDatabase(engine);
  describe(`an outage of ${engine}`, { skip }, () => {
    it('is a 503 that loses the open transaction, and is over when the server is back', async (test) => {
      const { database, relay, burst } = await relayedDatabase(test, engine);
      await database.execute('CREATE TABLE log (n INT)');
      await Promise.all(burst());
      const interrupted = database.transaction(async () => {
        await database.execute('INSERT INTO log VALUES (1)');
        await relay.stop();
      });
      await assert.rejects(interrupted, UNAVAILABLE);
      await Promise.all(burst().map((query) => assert.rejects(query, UNAVAILABLE)));
      await relay.resume();
      assert.deepEqual((await Promise.all(burst())).flat(), []);
      assert.equal(relay.connectionCount(), 2);
    });

    it('goes unnoticed while nothing is asked', async (test) => {
      const { database, relay } = await relayedDatabase(test, engine);
      await database.query('SELECT 1');
      await relay.stop();
      await setTimeout(50);
      await relay.resume();
      assert.equal((await database.query('SELECT 1')).length, 1);
    });

    it('is a 503 when the server falls silent, however long a statement may take', async (test) => {
      const { database, relay, burst } = await relayedDatabase(test, engine, { connectTimeout: 1, queryTimeout: 3600 });
      await database.execute('CREATE TABLE log (n INT)');
      relay.hang();
      await Promise.all(burst().map((query) => assert.rejects(query, UNAVAILABLE)));
      await relay.resume();
      assert.deepEqual(await database.query('SELECT * FROM log'), []);
    });

    it('ends a stream whose connection has fallen silent, and is over for the next', async (test) => {
      const { database, relay } = await relayedDatabase(test, engine, { queryTimeout: 1, poolSize: 1 });
      const firstBatch = async () => {
        for await (const rows of database.stream('SELECT 1', [])) return rows;
      };
      await firstBatch();
      relay.hang();
      await assert.rejects(firstBatch(), UNAVAILABLE);
      await relay.resume();
      assert.deepEqual(await firstBatch(), [[1]]);
    });

    it('leaves no update waiting on the server that was answered with a 503', async (test) => {
      const { database, url } = await relayedDatabase(test, engine, { queryTimeout: 0.5 });
      const other = connectTo(test, url);
      await other.execute('CREATE TABLE log AS SELECT 0 AS n');
      await other.transaction(async () => {
        await other.execute('UPDATE log SET n = n + 1');
        const update = () => database.execute('UPDATE log SET n = n + 10');
        await Promise.all([update(), database.transaction(update)].map((late) => assert.rejects(late, UNAVAILABLE)));
      });
      // It queues behind whatever still waits for the row.
      await other.execute('UPDATE log SET n = n + 1');
      assert.deepEqual(await other.query('SELECT n FROM log'), [{ n: 2 }]);
    });

    it('is not taken for one when a statement is merely slow', async (test) => {
      const { database } = await relayedDatabase(test, engine, { connectTimeout: 1 });
      assert.equal((await database.query(`SELECT ${engine === 'mariadb' ? 'SLEEP' : 'pg_sleep'}(2.2)`)).length, 1);
    });
  });
}
