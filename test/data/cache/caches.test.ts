import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, before, beforeEach, describe, test } from 'node:test';
import { bootKernel } from '../../../src/application/boot.ts';
import { cacheManager } from '../../../src/data/cache/services.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { vaultPackage } from '../../support/backends.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { createProject } from '../../support/project.ts';
import { serviceUrls, skipWithoutService } from '../../support/services.ts';

const backends = [
  { title: 'memory', backend: 'TransientMemoryBackend' },
  { title: 'files', backend: 'FileBackend' },
  { title: 'a package’s backend', backend: 'Acme\\Vault\\VaultCache' },
  { title: 'Redis', backend: 'RedisBackend', skip: await skipWithoutService('redis') },
];
for (const engine of engines) {
  backends.push({ title: engine, backend: 'PdoBackend', engine, skip: await skipWithoutDatabase(engine) });
}

for (const { title, backend, engine, skip } of backends) {
  describe(`a cache in ${title}`, { skip }, () => {
    let database, kernels, cache, twin, neighbour;

    before(async () => {
      database = engine && (await createDatabase(engine));
      const backendOptions = { url: serviceUrls.redis, keyPrefix: `test:${randomUUID()}:[*]:` };
      const isBuiltIn = !backend.startsWith('Acme');
      const Default = { backend: isBuiltIn ? `Neos\\Cache\\Backend\\${backend}` : backend, backendOptions };
      const rootPath = createProject({
        ...(!isBuiltIn && vaultPackage),
        'Configuration/Caches.yaml': JSON.stringify({ Default, Posts: {}, Posts2: {} }),
      });
      const options = { rootPath, context: 'Testing', settings: database?.settings };
      kernels = [await bootKernel(options), await bootKernel(options)];
      cache = cacheManager(kernels[0]).getCache('Posts');
      neighbour = cacheManager(kernels[0]).getCache('Posts2');
      // The same cache as another process would see it.
      twin = cache.sharing === 'process' ? cache : cacheManager(kernels[1]).getCache('Posts');
    });
    beforeEach(() => cache.flush());
    after(async () => {
      await cacheManager(kernels[0]).flushCaches();
      for (const kernel of kernels) await kernel.shutdown();
      await database?.drop();
    });

    test('gives back copies of any data', async () => {
      const values = [
        null,
        false,
        '',
        'ü\0😀',
        2n ** 70n,
        { at: new Date(0), set: new Set([1]) },
        Buffer.alloc(200_000, 255),
      ];
      for (const value of values) {
        await cache.set('a', value);
        assert.deepEqual(await twin.get('a'), value);
      }
      (await cache.get('a')).fill(0);
      assert.equal((await cache.get('a'))[0], 255);
      assert.deepEqual([await cache.remove('a'), await cache.remove('a'), await twin.has('a')], [true, false, false]);
    });

    test('tells apart identifiers and tags that differ in any way', async () => {
      const names = ['a', 'A', 'ä', 'a ', '../a', "a'--", '%', '_', '*', '\0', '😀', 'x'.repeat(250)];
      for (const name of names) await cache.set(name, name, { tags: [name] });
      for (const name of names) assert.deepEqual([...(await twin.getByTag(name))], [[name, name]]);
    });

    test('flushes by tag, going by the tags of the last write', async () => {
      await cache.set('a', 1, { tags: ['x', 'y'] });
      await cache.set('b', 2, { tags: ['x'] });
      await cache.set('b', 3, { tags: ['z'], lifetime: 0 });
      await neighbour.set('a', 4, { tags: ['x'] });
      assert.equal(await twin.flushByTag('x', 'y'), 1);
      assert.deepEqual([await cache.get('a'), await cache.get('b')], [undefined, 3]);
      await twin.flush();
      assert.deepEqual([await cache.get('b'), await neighbour.get('a')], [undefined, 4]);
    });

    test('lets entries and counters expire', async (context) => {
      context.mock.timers.enable({ apis: ['Date'], now: Date.now() });
      await cache.set('default', 1);
      await cache.set('lasting', 1, { lifetime: 0, tags: ['x'] });
      const counts = [];
      for (let round = 0; round < 3; round++) {
        counts.push(await cache.increment('counter', { lifetime: 3000 }));
        context.mock.timers.tick(2000_000);
      }
      assert.deepEqual([counts, await cache.has('default')], [[1, 2, 1], false]);
      await cache.collectGarbage();
      assert.deepEqual([...(await cache.getByTag('x')).keys()], ['lasting']);
    });

    test('loses no parallel count', async () => {
      const counts = await Promise.all(
        Array.from({ length: 40 }, (_, index) => (index % 2 ? cache : twin).increment('a')),
      );
      assert.equal(new Set(counts).size, 40);
      assert.equal(await cache.update('a', (count) => count), 40);
    });
  });
}

test('caches and loggers are injected in Flow’s way, and a backend can be the application’s own', async (context) => {
  const rootPath = createProject({
    'Packages/Acme.Blog/Configuration/Caches.yaml':
      'Acme_Teasers: { backend: Acme\\Blog\\Constant, backendOptions: { text: hi }, frontend: StringFrontend }',
    'Packages/Acme.Blog/Configuration/Objects.yaml': String.raw`
Acme\Blog\Teasers:
  arguments:
    1:
      object:
        factoryObjectName: Neos\Flow\Cache\CacheManager
        factoryMethodName: getCache
        arguments:
          1:
            value: Acme_Teasers
    2:
      object:
        factoryObjectName: Neos\Flow\Log\PsrLoggerFactoryInterface
        factoryMethodName: get
        arguments:
          1:
            value: securityLogger`,
    'Packages/Acme.Blog/Classes/Constant.ts': `
      export class Constant {
        constructor(private context: { options: { text: string } }) {}
        read() { return { data: Buffer.from(this.context.options.text), tags: [], expiresAt: 0 }; }
      }`,
    'Packages/Acme.Blog/Classes/Teasers.ts': `
      import { Cache, Logger } from 'millrace';
      export class Teasers {
        constructor(readonly cache: Cache<string>, readonly audit: Logger, readonly logger: Logger) {}
      }`,
  });
  const kernel = await bootKernel({ rootPath, context: 'Testing' });
  context.after(() => kernel.shutdown());
  const objects = objectManager(kernel);
  const { cache, audit, logger } = objects.get('Acme\\Blog\\Teasers');
  assert.equal(cache.get('any'), 'hi');
  assert.equal(audit, objects.get('Neos.Flow:SecurityLogger'));
  assert.equal(logger, objects.get('Neos.Flow:SystemLogger'));
  assert.notEqual(audit, logger);
});

for (const entry of [
  'Pages: RedisBackend',
  'Default: false',
  'Pages: [FileBackend]',
  'Pages: { backendOptions: 60 }',
]) {
  test(`"${entry}" stops the boot`, () => {
    const rootPath = createProject({ 'Configuration/Caches.yaml': `Blank: ~\n${entry}` });
    const expected = { code: 'CACHE_CONFIGURATION', file: /Caches\.yaml$/, line: 2 };
    return assert.rejects(bootKernel({ rootPath, context: 'Testing', env: {} }), expected);
  });
}
