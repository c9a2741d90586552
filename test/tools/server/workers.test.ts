import assert from 'node:assert/strict';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { it } from 'node:test';
import { eventually, Installation } from '../../support/deployment.ts';
import { notesFiles, storing } from '../../support/deployed-notes.ts';
import { writeFiles } from '../../support/project.ts';

const built = await Installation.build(notesFiles);
const persistence = { addMissingTables: true };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const titlesOn = async (server) => JSON.parse(await server.read('note/list')).map(({ title }) => title);

/** On a connection of its own, which the primary gives to the next worker. */
const ask = (server, path) =>
  new Promise((resolve, reject) => {
    get(server.url + path, { agent: false }, (response) => resolve(text(response))).on('error', reject);
  });

async function pidsOf(server, count) {
  const pids = new Set();
  await eventually(async () => assert.equal(pids.add(Number(await ask(server, 'probe/pid'))).size, count));
  return [...pids];
}

for (const workers of ['1', '2']) {
  it(`SIGTERM under load finishes every request that has arrived, with --workers ${workers}`, async (test) => {
    const installation = built.copy({ persistence });
    const server = await installation.serve(test, '--workers', workers);
    const acknowledged = [];
    const send = async (title, path, init) => {
      await server.read(path, init);
      acknowledged.push(title);
    };
    const load = times(12, async (lane) => {
      for (let round = 0; ; round++) {
        try {
          await send(`${lane}.${round}`, `note/store?delay=${lane}`, storing(`${lane}.${round}`));
        } catch (error) {
          // Only a request that the server never took may fail, which the stored titles show below.
          if (error instanceof TypeError && server.process.child.killed) return;
          throw error;
        }
      }
    });
    const lingering = times(6, (index) => send(`L${index}`, `probe/linger?name=L${index}`, { method: 'POST' }));
    await server.process.prints(/(lingering[^]*){6}/);
    await eventually(() => assert.ok(acknowledged.length > 12));

    assert.equal((await Promise.all([server.process.stop(), ...lingering, ...load]))[0], 0);
    assert.deepEqual((await titlesOn(await installation.serve(test))).sort(), acknowledged.sort());
  });
}

it('workers that write to one SQLite file wait their turn, from its creation on', async (test) => {
  const server = await built.copy({ persistence }).serve(test, '--workers', '3');
  const lanes = times(24, async (lane) => {
    const pids = [];
    for (const round of [1, 2, 3, 4]) pids.push(await server.read('note/store', storing(`${lane}.${round}`)));
    return pids;
  });
  assert.equal(new Set((await Promise.all(lanes)).flat()).size, 3);
  assert.equal((await titlesOn(server)).length, 96);
  assert.match(server.process.printed, /^Millrace is serving Production at \S+\n$/);
});

it('a worker that dies is replaced, ever more slowly while that fails', async (test) => {
  const installation = built.copy();
  const server = await installation.serve(test, '--workers', '2');
  const [victim, survivor] = await pidsOf(server, 2);
  writeFiles(installation.rootPath, { 'Configuration/Settings.yaml': 'broken: [' });
  process.kill(victim, 'SIGKILL');
  await server.process.prints(
    new RegExp(`worker ${victim} ended with SIGKILL[^]*Settings.yaml[^]*starts in 0.2 seconds`),
  );
  assert.equal(Number(await ask(server, 'probe/pid')), survivor);

  writeFiles(installation.rootPath, { 'Configuration/Settings.yaml': '' });
  assert.ok(!(await pidsOf(server, 2)).includes(victim));
  // Its output closes only once no worker is left.
  await server.process.stop('SIGKILL');
});

it('a worker whose action never yields is replaced', async (test) => {
  const server = await built.copy({ http: { timeout: 2 } }).serve(test, '--workers', '2');
  await assert.rejects(ask(server, 'probe/spin'), { code: 'ECONNRESET' });
  await server.process.prints(/has been blocked for more than 2 seconds[^]*Another starts/);
  await pidsOf(server, 2);
});

it('a connection that waits for a worker is closed when that worker dies', async (test) => {
  const server = await built.copy().serve(test, '--workers', '2');
  const [victim, survivor] = await pidsOf(server, 2);
  process.kill(victim, 'SIGSTOP');
  const outcomes = [];
  const asked = times(6, () =>
    ask(server, 'probe/pid')
      .then(Number, ({ code }) => code)
      .then((outcome) => outcomes.push(outcome)),
  );
  await eventually(() => assert.equal(outcomes.length, 5));
  process.kill(victim, 'SIGKILL');
  await Promise.all(asked);
  assert.deepEqual(outcomes, [...times(5, () => survivor), 'ECONNRESET']);
});

it('a fault of the boot is reported once, and ends the server', async () => {
  const server = built
    .copy(undefined, { Acme_Notes_Counts: { backend: 'Missing' } })
    .start('server:run', '--port=0', '--workers=3');
  assert.equal(await server.exitCode, 1);
  assert.equal(server.printed.match(/Caches\.yaml/g).length, 1);
});

it('Production names each store that workers cannot share, once', async (test) => {
  const inMemory = { backend: 'MemoryBackend' };
  const caches = { Flow_Session_Storage: inMemory, Acme_Notes_Counts: inMemory };
  const server = await built
    .copy({ persistence: { backendOptions: { memory: true } } }, caches)
    .serve(test, '--workers', '2');
  await server.process.stop();
  assert.deepEqual(server.process.printed.match(/(?<=cannot share ).*?(?=[.,])/g).sort(), [
    'a database in memory',
    'the cache Acme_Notes_Counts',
    'the cache Flow_Session_Storage',
  ]);
});
