import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { temporaryFolder } from '../../../test/support/project.ts';
import { serviceUrls, skipWithoutService } from '../../../test/support/services.ts';
import { startRelay } from '../../../test/support/relay.ts';
import { CacheManager } from './cache-manager.ts';

function managerFor(configuration, { rootPath = temporaryFolder() } = {}) {
  return new CacheManager({
    configuration,
    resolvePath: (path) => resolve(rootPath, path),
    temporaryPath: join(rootPath, 'Temporary'),
    persistentPath: join(rootPath, 'Persistent'),
    applicationIdentifier: () => 'test',
    database: assert.fail,
    partClasses: () => ({ names: [], find: () => undefined }),
    originOf: (path) => ({ file: 'Caches.yaml', line: path.length }),
    report: assert.ifError,
  });
}

test('caches take what they lack from Default, and Flow’s names work', () => {
  const manager = managerFor({
    Default: { backend: 'Neos\\Cache\\Backend\\TransientMemoryBackend' },
    A: null,
    B: { backend: 'Neos\\Cache\\Backend\\SimpleFileBackend', frontend: 'Neos\\Cache\\Frontend\\StringFrontend' },
    C: { backend: 'Neos\\Cache\\Backend\\RedisBackend', persistent: true },
    D: {
      backend: 'Neos\\Cache\\Backend\\TaggableMultiBackend',
      backendOptions: {
        backendConfigurations: [{ backend: 'Neos\\Cache\\Backend\\ApcuBackend' }, { backend: 'FileBackend' }],
      },
    },
  });
  assert.deepEqual(manager.list().map(Object.values), [
    ['A', 'VariableFrontend', 'TransientMemoryBackend', false, 'process'],
    ['B', 'StringFrontend', 'SimpleFileBackend', false, 'machine'],
    ['C', 'VariableFrontend', 'RedisBackend', true, 'network'],
    ['D', 'VariableFrontend', 'ApcuBackend', false, 'process'],
  ]);
  assert.throws(() => manager.getCache('B').set('a', 1), { code: 'CACHE_ENTRY_INVALID' });
});

test('mistakes in the configuration name their place and a fix', () => {
  const manager = managerFor({
    Posts: { backend: 'RedisBackent' },
    Tags: { backendOptions: { defaultLifetime: 'x' } },
  });
  const [backend, lifetime] = manager.check();
  assert.match(backend.message, /Caches\.yaml:2\n.*Did you mean "RedisBackend"/);
  assert.match(lifetime.message, /defaultLifetime/);
  assert.throws(() => manager.getCache('Post'), { code: 'CACHE_UNKNOWN', hint: 'Did you mean "Posts"?' });
});

test('flushing all caches spares the persistent ones', async () => {
  const manager = managerFor({ Passing: {}, Lasting: { persistent: true } });
  await manager.getCache('Passing').set('a', 1);
  await manager.getCache('Lasting').set('a', 1);
  assert.deepEqual(await manager.flushCaches(), ['Passing']);
  assert.equal(await manager.getCache('Passing').get('a'), undefined);
  assert.equal(await manager.getCache('Lasting').get('a'), 1);
});

test('malformed identifiers, lifetimes and values are refused', () => {
  const cache = managerFor({ A: { backend: 'MemoryBackend' } }).getCache('A');
  for (const write of [
    () => cache.set('', 1),
    () => cache.set('x'.repeat(251), 1),
    () => cache.set('a', 1, { tags: [''] }),
    () => cache.set('a', 1, { lifetime: -1 }),
    () => cache.set('a', () => {}),
  ]) {
    assert.throws(write, { code: 'CACHE_ENTRY_INVALID' });
  }
});

test('the memory backend answers synchronously and drops the least recently used', () => {
  const cache = managerFor({ A: { backend: 'MemoryBackend', backendOptions: { maximumSize: 10_000 } } }).getCache('A');
  for (let index = 0; index < 100; index++) cache.set(`entry${index}`, index);
  assert.deepEqual([cache.get('entry0'), cache.get('entry99')], [undefined, 99]);
});

test('a damaged file is a miss that the next write repairs', async () => {
  const directory = temporaryFolder();
  const cache = managerFor({ A: { backendOptions: { cacheDirectory: directory } } }).getCache('A');
  for (const damage of [() => '', () => 'null\n', (content) => content.subarray(0, -1)]) {
    assert.equal(await cache.increment('a'), 1);
    const file = join(
      directory,
      readdirSync(directory).find((name) => name.endsWith('.entry')),
    );
    writeFileSync(file, damage(readFileSync(file)));
    assert.equal(await cache.get('a'), undefined);
  }
});

test('processes that count in one folder lose no count', async () => {
  const directory = temporaryFolder();
  const script = `
    import { FileBackend } from './backends/file-backend.ts';
    import { Cache } from './cache.ts';
    import { CODECS } from './cache-codecs.ts';
    const backend = new FileBackend(${JSON.stringify(directory)});
    const cache = new Cache({ name: 'A', backend, codec: CODECS.get('VariableFrontend'), defaultLifetime: 0, report() {} });
    await cache.increment('ready');
    while (cache.get('ready') < 2) await new Promise((resolve) => setTimeout(resolve, 1));
    for (let round = 0; round < 100; round++) await cache.increment('a');`;
  const options = [...process.execArgv, '--input-type=module', '-e', script];
  await Promise.all(
    [1, 2].map(() => promisify(execFile)(process.execPath, options, { cwd: import.meta.dirname, timeout: 60_000 })),
  );
  assert.equal(
    managerFor({ A: { backendOptions: { cacheDirectory: directory } } })
      .getCache('A')
      .get('a'),
    200,
  );
});

test('a folder that cannot be written makes writes a 503 and reads a miss', async () => {
  const rootPath = temporaryFolder();
  writeFileSync(join(rootPath, 'Temporary'), '');
  const cache = managerFor({ A: {} }, { rootPath }).getCache('A');
  await assert.rejects(cache.set('a', 1), { code: 'CACHE_UNAVAILABLE', status: 503 });
  assert.equal(await cache.get('a'), undefined);
});

test(
  'Redis going away or hanging is a 503, and its return needs no restart',
  { skip: await skipWithoutService('redis') },
  async (context) => {
    const relay = await startRelay(serviceUrls.redis);
    const backendOptions = { url: relay.url, keyPrefix: `test:${randomUUID()}:`, timeout: 0.5 };
    const manager = managerFor({ A: { backend: 'RedisBackend', backendOptions } });
    context.after(() => manager.close().then(relay.stop));
    const cache = manager.getCache('A');
    await cache.set('a', 1, { lifetime: 60 });
    for (const fail of [relay.stop, relay.hang]) {
      await fail();
      const attempts = await Promise.allSettled([
        cache.get('a'),
        ...Array.from({ length: 200 }, () => cache.increment('b')),
      ]);
      assert.deepEqual(new Set(attempts.map(({ reason }) => reason?.status)), new Set([503]));
      await assert.rejects(cache.get('a'), { code: 'CACHE_UNAVAILABLE' });
      await relay.resume();
      assert.equal(await cache.get('a'), 1);
    }
    await cache.flush();
  },
);
