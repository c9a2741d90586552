import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, it } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { connectionOptionsOf } from '../src/persistence/sql/connection-options.ts';
import { Database } from '../src/persistence/sql/database.ts';
import { createDatabase, skipWithoutDatabase } from './support/databases.ts';

const UNAVAILABLE = { code: 'DATABASE_UNAVAILABLE', status: 503 };

/** A database behind a relay that can hang up or fall silent. */
async function relayedDatabase(test, engine, options = {}) {
  const { url, drop } = await createDatabase(engine);
  const { hostname, port } = new URL(url);
  const relay = { state: 'up', clients: new Set() };
  const server = createServer((client) => {
    if (relay.state === 'down') return client.destroy();
    const upstream = connect(Number(port), hostname);
    relay.clients.add(client.on('close', () => relay.clients.delete(client)));
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.on('data', (chunk) => relay.state === 'up' && to.write(chunk));
      from.on('error', () => {}).on('close', () => to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const relayed = Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href;
  const database = new Database(connectionOptionsOf({ url: relayed, poolSize: 2, ...options }, '.', '.'));
  test.after(async () => {
    await database.close();
    // It closes only once no connection is left.
    await new Promise((resolve) => server.close(resolve));
    await drop();
  });
  const hangUp = () => {
    relay.state = 'down';
    for (const client of relay.clients) client.destroy();
  };
  return { database, relay, hangUp, burst: () => Array.from({ length: 9 }, () => database.query('SELECT * FROM log')) };
}

const skips = { postgresql: await skipWithoutDatabase('postgresql'), mariadb: await skipWithoutDatabase('mariadb') };

for (const [engine, skip] of Object.entries(skips)) {
  describe(`an outage of ${engine}`, { skip }, () => {
    it('is a 503 that loses the open transaction, and is over when the server is back', async (test) => {
      const { database, relay, hangUp, burst } = await relayedDatabase(test, engine);
      await database.execute('CREATE TABLE log (n INT)');
      await Promise.all(burst());
      const interrupted = database.transaction(async () => {
        await database.execute('INSERT INTO log VALUES (1)');
        hangUp();
      });
      await assert.rejects(interrupted, UNAVAILABLE);
      await Promise.all(burst().map((query) => assert.rejects(query, UNAVAILABLE)));
      relay.state = 'up';
      assert.deepEqual((await Promise.all(burst())).flat(), []);
      assert.equal(relay.clients.size, 2);
    });

    it('goes unnoticed while nothing is asked', async (test) => {
      const { database, relay, hangUp } = await relayedDatabase(test, engine);
      await database.query('SELECT 1');
      hangUp();
      await setTimeout(50);
      relay.state = 'up';
      assert.equal((await database.query('SELECT 1')).length, 1);
    });

    it('is a 503 when the server falls silent', async (test) => {
      const { database, relay, burst } = await relayedDatabase(test, engine, { connectTimeout: 1, queryTimeout: 1 });
      await database.execute('CREATE TABLE log (n INT)');
      relay.state = 'silent';
      await Promise.all(burst().map((query) => assert.rejects(query, UNAVAILABLE)));
      relay.state = 'up';
      assert.deepEqual(await database.query('SELECT * FROM log'), []);
    });
  });
}
