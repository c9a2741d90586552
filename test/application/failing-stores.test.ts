import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { createDatabase, skipWithoutDatabase } from '../support/databases.ts';
import { eventually, Installation } from '../support/deployment.ts';
import { contentOf, notesFiles, storing } from '../support/deployed-notes.ts';
import { startRelay } from '../support/relay.ts';
import { serviceUrls, skipWithoutService } from '../support/services.ts';

const built = await Installation.build(notesFiles);
const skips = { sqlite: false, redis: await skipWithoutService('redis') };
for (const engine of ['postgresql', 'mariadb']) skips[engine] = await skipWithoutDatabase(engine);

const POST = { method: 'POST' };
const health = { enabled: true };
const notesOf = async (server) => JSON.parse(await server.read('note/list'));
const statusOf = async (server, path, init) => {
  const response = await server.send(path, init);
  await response.arrayBuffer();
  return response.status;
};

async function install(test, engine, { backendOptions, relayed, ...settings } = {}) {
  const database = await createDatabase(engine);
  const relay = relayed && (await startRelay(database.url));
  test.after(async () => {
    await relay?.stop();
    await database.drop();
  });
  await built.copy(database.settings.Neos.Flow).run('schema:update');
  const persistence = { backendOptions: { url: (relay ?? database).url, ...backendOptions } };
  return { installation: built.copy({ persistence, ...settings }), relay };
}

describe('kill -9 during writes and uploads', { concurrency: true }, () => {
  for (const engine of ['sqlite', 'postgresql']) {
    it(`loses nothing that was acknowledged, 20 times on ${engine}`, { skip: skips[engine] }, async (test) => {
      const { installation } = await install(test, engine);
      const acknowledged = [];
      for (let round = 0; round < 20; round++) {
        const server = await installation.serve(test);
        const enough = acknowledged.length + 2 + (round % 7);
        const write = async () => {
          for (;;) {
            const title = randomUUID();
            const response = await server.send('note/store', storing(title)).catch(() => {});
            if (!response) return assert.ok(server.process.child.killed, server.process.printed);
            assert.equal(response.status, 200, server.process.printed);
            // The other writers are anywhere in their requests by then.
            if (acknowledged.push(title) === enough) setTimeout(() => server.process.stop('SIGKILL'), round);
          }
        };
        await Promise.all(Array.from({ length: 8 }, write));
      }

      const server = await installation.serve(test);
      const notes = await notesOf(server);
      const titles = new Set(notes.map(({ title }) => title));
      assert.deepEqual(
        acknowledged.filter((title) => !titles.has(title)),
        [],
      );
      for (const { title, lines, uri } of notes) {
        assert.equal(lines, 3);
        assert.equal(await server.read(uri), contentOf(title));
      }
      assert.deepEqual(JSON.parse(await server.read('note/rows')), {
        lines: 3 * notes.length,
        resources: notes.length,
      });
    });
  }
});

describe('an outage', { concurrency: true }, () => {
  const checks = async (server) => (await (await server.send('health/ready')).json()).checks;

  for (const engine of ['postgresql', 'mariadb']) {
    it(`of ${engine} is a 503 for those who need it, until it is over`, { skip: skips[engine] }, async (test) => {
      // A request that waited for this timeout would outlast the test.
      const backendOptions = { queryTimeout: 3600, connectTimeout: 2 };
      const { installation, relay } = await install(test, engine, {
        relayed: true,
        backendOptions,
        http: { health, timeout: 0 },
      });
      await relay.stop();
      const server = await installation.serve(test);
      for (const [index, goAway] of [() => {}, relay.stop, relay.hang].entries()) {
        await goAway();
        const needy = [statusOf(server, 'note/list'), statusOf(server, 'note/store', storing('lost'))];
        const others = ['probe/pid', 'probe/visit', 'health/live'].map((path) => statusOf(server, path));
        assert.deepEqual(
          await Promise.all([...needy, ...others, statusOf(server, 'health/ready')]),
          [503, 503, 200, 200, 200, 503],
        );
        await relay.resume();
        await eventually(async () => assert.deepEqual(await checks(server), { server: true, database: true }));
        await server.read('note/store', storing('kept'));
        assert.deepEqual(
          (await notesOf(server)).map(({ title }) => title),
          Array(index + 1).fill('kept'),
        );
      }
      relay.hang();
      assert.equal(await server.process.stop(), 0);
    });
  }

  it('of Redis is a 503 for those who need it, and sessions outlast it', { skip: skips.redis }, async (test) => {
    const relay = await startRelay(serviceUrls.redis);
    test.after(relay.stop);
    const redis = { backend: 'RedisBackend', backendOptions: { url: relay.url, defaultLifetime: 300 } };
    const settings = {
      http: { health },
      cache: { applicationIdentifier: randomUUID() },
      session: { inactivityTimeout: 300 },
    };
    const server = await built.copy(settings, { Flow_Session_Storage: redis, Acme_Notes_Counts: redis }).serve(test);
    const visitor = { headers: { cookie: (await server.send('probe/visit')).headers.get('set-cookie').split(';')[0] } };
    for (const [index, goAway] of [relay.stop, relay.hang].entries()) {
      await goAway();
      const paths = ['probe/visit', 'probe/count', 'health/ready', 'probe/pid', 'health/live'];
      assert.deepEqual(
        await Promise.all(paths.map((path) => statusOf(server, path, visitor))),
        [503, 503, 503, 200, 200],
      );
      await relay.resume();
      await eventually(() => server.read('health/ready'));
      assert.equal(await server.read('probe/visit', visitor), String(index + 2));
    }
  });
});

describe('the process lives on, and leaks no connection, after', { concurrency: true }, () => {
  async function serveImpatiently(test, engine) {
    const http = { timeout: 2, server: { headersTimeout: 2 } };
    const { installation } = await install(test, engine, { http, backendOptions: { poolSize: 1, queryTimeout: 1 } });
    const server = await installation.serve(test);
    const open = async (text) => {
      const socket = connect(Number(new URL(server.url).port), '127.0.0.1').on('error', () => {});
      test.after(() => socket.destroy());
      await new Promise((resolve) => socket.write(text, resolve));
      return socket;
    };
    /** Keeps no connection open, so that whatever the server counts beside this one is its own. */
    const get = async (path) => {
      const socket = await open(`GET /${path} HTTP/1.0\r\n\r\n`);
      const [, status, body] = /^\S+ (\d+)[^]*?\r\n\r\n([^]*)/.exec(Buffer.concat(await socket.toArray()).toString());
      return { status: Number(status), body };
    };
    const isClean = () =>
      eventually(async () => {
        assert.deepEqual(await get('note/list'), { status: 200, body: '[]' });
        assert.equal((await get('probe/sockets')).body, engine === 'sqlite' ? '1' : '2');
      });
    return { server, installation, open, get, isClean };
  }

  for (const engine of ['sqlite', 'postgresql']) {
    it(`actions that throw or never end, on ${engine}`, { skip: skips[engine] }, async (test) => {
      const { server, get, isClean } = await serveImpatiently(test, engine);
      const actions = ['throw', 'reject', 'stray', 'hang', 'hangInTransaction'];
      const responses = await Promise.all(actions.map((action) => get(`probe/${action}`)));
      assert.deepEqual(
        responses.map(({ status }) => status),
        [500, 500, 200, 503, 503],
      );
      await server.process.prints(/Not awaited[^]*In a timer/);
      await isClean();
      await eventually(() => server.read('note/store?title=after', POST));
    });
  }

  it('clients that stall or disconnect', async (test) => {
    const { installation, open, isClean } = await serveImpatiently(test, 'sqlite');
    const halfUpload =
      'POST /note/store HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 900000\r\n\r\n' +
      `--b\r\nContent-Disposition: form-data; name="attachment"; filename="a.txt"\r\n\r\n${'x'.repeat(200_000)}`;
    const requests = [
      '',
      'GET /probe/pid HTTP/1.1\r\nHo',
      halfUpload,
      ...['flood', 'hang'].map((action) => `GET /probe/${action} HTTP/1.1\r\nHost: localhost\r\n\r\n`),
    ];
    const leaving = await Promise.all(requests.map(open));
    const [, , uploader] = await Promise.all(requests.slice(0, -1).map(open));
    await once(leaving[3], 'readable');
    for (const socket of leaving) socket.resetAndDestroy();
    assert.match(String(await once(uploader, 'data')), /^HTTP\/1.1 408/);
    await isClean();
    const uploads = join(installation.rootPath, 'Data/Temporary/Production/Uploads');
    await eventually(() => assert.deepEqual(existsSync(uploads) ? readdirSync(uploads) : [], []));
  });

  it('a Data folder that cannot be written', async (test) => {
    const installation = built.copy({ persistence: { addMissingTables: true } });
    // Permissions do not bind root, but nobody can make a folder in a file.
    const dataPath = join(installation.rootPath, 'Data');
    writeFileSync(dataPath, '');
    const server = await installation.serve(test);
    const requests = [
      ['note/list'],
      ['note/store', storing('a')],
      ['probe/visit'],
      ['probe/count'],
      ['note/new'],
      ['probe/pid'],
    ];
    const statuses = () => Promise.all(requests.map((request) => statusOf(server, ...request)));
    assert.deepEqual(await statuses(), [503, 503, 503, 503, 503, 200]);
    await server.process.prints(/log file can't be written/);
    rmSync(dataPath);
    assert.deepEqual(await statuses(), [200, 200, 200, 200, 200, 200]);
  });
});
