import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import S3rver from 's3rver';
import { bootKernel } from '../../../src/application/boot.ts';
import { runUnitOfWork } from '../../../src/application/services.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { database as databaseOf } from '../../../src/data/database/services.ts';
import { persistenceManager } from '../../../src/data/persistence/services.ts';
import { resourceCollections } from '../../../src/data/resources/services.ts';
import { resourceFileSystem, resourceMaintenance, resourceManager } from '../../../src/data/resources/services.ts';
import { mergeDeep } from '../../../src/base/values/plain-data.ts';
import { vaultPackage } from '../../support/backends.ts';
import { createDatabase, engines, flowDatabasePath, skipWithoutDatabase } from '../../support/databases.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';
import { startRelay } from '../../support/relay.ts';
import { commit, filesIn, remove, request, store } from '../../support/resources.ts';

const withResources = (settings, resource) =>
  mergeDeep(settings, { Neos: { Flow: { resource: { abandonedUploadLifetime: 720, ...resource } } } });

/** The clock stands a while ahead, though not so far that S3 would refuse the requests. */
const skipTime = (context) => context.mock.timers.enable({ apis: ['Date'], now: Date.now() + 13 * 60_000 });

for (const engine of engines) {
  describe(`the resources that Flow stored, on ${engine}`, { skip: await skipWithoutDatabase(engine) }, () => {
    const sha1 = 'c157caef71d7ec99ec85a9c32543d9f074f42235';
    let database, kernel;

    before(async () => {
      database = await createDatabase(engine, { flowDump: true });
      const rootPath = createProject();
      cpSync(join(flowDatabasePath, 'Data'), join(rootPath, 'Data'), { recursive: true });
      kernel = await bootKernel({ rootPath, context: 'Production', settings: database.settings });
    });
    after(() => kernel.shutdown().then(database.drop));

    test('are served at their URIs, and only there', async () => {
      const sample = await commit(kernel, () => resourceManager(kernel).getResourceBySha1(sha1));
      const uri = resourceManager(kernel).getPublicPersistentResourceUri(sample);
      assert.deepEqual([uri, sample.fileSize], [`/_Resources/Persistent/c/1/5/7/${sha1}/Leseprobe%201.txt`, 26]);
      assert.equal(await (await request(kernel, uri)).text(), 'First page of the sample.\n');
      assert.equal((await request(kernel, uri.replace('.txt', '.html'))).status, 404);
    });

    test('keep their file when a copy comes and goes', async () => {
      await remove(kernel, await store(kernel, 'First page of the sample.\n', 'Copy.txt'));
      await remove(kernel, await store(kernel, 'other', 'Other.txt'));
      assert.deepEqual(filesIn(kernel, 'Data/Persistent/Resources'), [sha1]);
    });
  });
}

for (const kind of ['a folder', 'S3', 'a package’s backend']) {
  describe(`resources in ${kind}`, () => {
    let kernel, manager, storage, s3, relay;
    const storedKeys = () => storage.store.list('');
    const upload = (content, filename) => {
      const path = join(temporaryFolder(), 'upload');
      writeFileSync(path, content);
      return manager.importUploadedResource({ path, filename });
    };

    before(async () => {
      let resource = { collections: { protected: { storage: 'defaultPersistentResourcesStorage' } } };
      if (kind === 'S3') {
        const configureBuckets = [{ name: 'storage' }, { name: 'public' }];
        s3 = new S3rver({
          address: '127.0.0.1',
          port: 0,
          silent: true,
          directory: temporaryFolder(),
          configureBuckets,
        });
        relay = await startRelay(`http://127.0.0.1:${(await s3.run()).port}`);
        const connection = {
          endpoint: relay.url,
          region: 'us-east-1',
          credentials: { key: 'S3RVER', secret: 'S3RVER' },
        };
        const storageOptions = { ...connection, bucket: 'storage', keyPrefix: 'site/' };
        resource = mergeDeep(resource, {
          storages: { defaultPersistentResourcesStorage: { storage: 'Millrace\\S3Storage', storageOptions } },
          targets: {
            cdn: { target: 'Flownative\\Aws\\S3\\S3Target', targetOptions: { ...connection, bucket: 'public' } },
          },
          collections: { bucket: { storage: 'defaultPersistentResourcesStorage', target: 'cdn' } },
        });
      }
      const isCustom = kind === 'a package’s backend';
      if (isCustom) resource.storages = { defaultPersistentResourcesStorage: { storage: 'Acme\\Vault\\VaultStorage' } };
      const rootPath = createProject({
        ...(isCustom && vaultPackage),
        'Packages/Acme.Blog/Classes/Post.ts': `
          import { entity, manyToOne, PersistentResource } from 'millrace';
          @entity()
          export class Post { @manyToOne({ orphanRemoval: true }) image: PersistentResource | null = null; }`,
      });
      kernel = await bootKernel({ rootPath, context: 'Testing', settings: withResources({}, resource) });
      manager = resourceManager(kernel);
      ({ storage } = resourceCollections(kernel).get('persistent'));
    });
    after(async () => {
      await kernel.shutdown();
      await relay?.stop();
      await s3?.close();
    });

    test('equal content is stored once, and goes with its last row', async () => {
      const [first, second] = await Promise.all([
        store(kernel, 'same', 'a.txt'),
        store(kernel, 'same', 'b.txt', 'protected'),
      ]);
      assert.equal((await storedKeys()).length, 1);
      const uri = manager.getPublicPersistentResourceUri(first);
      assert.equal(await (await request(kernel, uri, { headers: { range: 'bytes=1-2' } })).text(), 'am');
      await remove(kernel, first);
      for (const name of ['a.txt', 'b.txt'])
        assert.equal((await request(kernel, uri.replace('a.txt', name))).status, 404);
      assert.throws(() => manager.getPublicPersistentResourceUri(second), { code: 'RESOURCE_NOT_PUBLIC' });
      assert.equal(await text(await manager.getStreamByResource(second)), 'same');
      assert.equal((await resourceFileSystem(kernel).stat(`resource://${second.sha1}`)).size, 4);
      await remove(kernel, second);
      assert.deepEqual(await storedKeys(), []);
    });

    test('a resource comes and goes with the entities that hold it', async () => {
      const persistence = persistenceManager(kernel);
      const posts = [1, 2].map(() => objectManager(kernel).get('Acme\\Blog\\Post'));
      const change = (post, edit) =>
        commit(kernel, async () =>
          edit(await persistence.findByIdentifier(post.constructor, persistence.identifierOf(post))),
        );
      const image = await upload('old', 'a.png');
      await commit(kernel, () => posts.forEach((post) => persistence.add(Object.assign(post, { image }))));
      await change(posts[0], (post) => persistence.remove(post));
      assert.equal(await storage.sizeOf(image.sha1), 3);
      await change(posts[1], async (post) =>
        persistence.update(Object.assign(post, { image: await upload('', 'b.png') })),
      );
      assert.deepEqual([await storage.sizeOf(image.sha1), (await storedKeys()).length], [undefined, 1]);
      await change(posts[1], (post) => persistence.remove(post));
      assert.deepEqual(await storedKeys(), []);
    });

    test('a resource can move to another entity over several commits', async () => {
      const persistence = persistenceManager(kernel);
      const [from, to] = [1, 2].map(() => objectManager(kernel).get('Acme\\Blog\\Post'));
      const image = await upload('moved', 'a.png');
      await runUnitOfWork(kernel, async () => {
        persistence.add(Object.assign(from, { image }));
        await persistence.persistAll();
        persistence.update(Object.assign(from, { image: null }));
        await persistence.persistAll();
        persistence.add(Object.assign(to, { image }));
      });
      assert.equal(await text(await manager.getStreamByResource(image)), 'moved');
      await runUnitOfWork(kernel, () => [from, to].forEach((post) => persistence.remove(post)));
      assert.deepEqual(await storedKeys(), []);
    });

    test('what could run is a download in a sandbox', async () => {
      for (const [filename, isDownload] of Object.entries({
        'a.HTML': true,
        'a.svg': true,
        'a.xml': true,
        'a.js': true,
        html: true,
        'a.png': false,
      })) {
        const resource = await store(kernel, '<script></script>', filename);
        const { headers } = await request(kernel, manager.getPublicPersistentResourceUri(resource));
        assert.equal(headers.get('content-disposition') === 'attachment', isDownload, filename);
        assert.equal(String(headers.get('content-security-policy')).startsWith('sandbox'), isDownload, filename);
        assert.equal(headers.get('x-content-type-options'), 'nosniff');
        await resourceMaintenance(kernel).publish({ collectionName: 'persistent' });
        assert.deepEqual(filesIn(kernel, 'Web'), isDownload ? [] : [filename]);
        await remove(kernel, resource);
      }
      assert.deepEqual(filesIn(kernel, 'Web'), []);
    });

    test('an upload without a row is offered again, and removed once abandoned', async (context) => {
      const [kept, abandoned] = [
        manager.referenceTo(await upload('kept', 'ü.txt')),
        manager.referenceTo(await upload('no', 'b')),
      ];
      assert.deepEqual((await resourceMaintenance(kernel).clean()).removed, []);
      const restored = await manager.restore(kept);
      await commit(kernel, () => persistenceManager(kernel).add(restored));
      assert.deepEqual([restored.filename, restored.fileSize, manager.referenceTo(restored)], ['ü.txt', 4, undefined]);
      skipTime(context);
      assert.equal((await resourceMaintenance(kernel).clean()).removed.length, 1);
      await remove(kernel, restored);
      assert.deepEqual(await storedKeys(), []);
      assert.deepEqual([await manager.restore(abandoned), await manager.restore('!')], [undefined, undefined]);
    });

    test('content that is imported while its last row goes is there afterwards', async (context) => {
      for (const step of ['touch', 'list', 'sizeOf', 'delete']) {
        const doomed = await store(kernel, 'contested', 'a.txt');
        const original = storage.store[step].bind(storage.store);
        let imported;
        const mocked = context.mock.method(storage.store, step, async (key) => {
          if (!imported && !key.includes('.doubt.')) await Promise.race([(imported = importElsewhere()), sleep(150)]);
          return original(key);
        });
        const importElsewhere = () => sleep(0).then(() => store(kernel, 'contested', 'b.txt'));
        await remove(kernel, doomed);
        const survivor = await imported;
        mocked.mock.restore();
        assert.equal(await text(await manager.getStreamByResource(survivor)), 'contested', step);
        await remove(kernel, survivor);
      }
    });

    if (kind !== 'S3') return;

    test('an S3 target has its copy for as long as the row is there', async () => {
      const resource = await store(kernel, '<p>', 'Mühle 1.html', 'bucket');
      const uri = manager.getPublicPersistentResourceUri(resource);
      assert.equal(uri, `${relay.url}public/${resource.sha1}/M%C3%BChle%201.html`);
      const response = await fetch(uri);
      assert.deepEqual([await response.text(), response.headers.get('content-disposition')], ['<p>', 'attachment']);
      await remove(kernel, resource);
      assert.equal((await fetch(uri, { method: 'HEAD' })).status, 404);
    });

    test('S3 going away is a 503, and its return needs no restart', async () => {
      await relay.stop();
      await assert.rejects(store(kernel, 'a', 'a.txt'), { code: 'RESOURCE_STORAGE_UNAVAILABLE', status: 503 });
      await relay.resume();
      assert.equal((await store(kernel, 'a', 'a.txt')).fileSize, 1);
    });
  });
}

test('processes that are killed leave no row without its file, and a sweep no file without a row', async (context) => {
  const { settings } = await createDatabase('sqlite');
  const options = { rootPath: createProject(), context: 'Testing', settings: withResources(settings, {}) };
  const kernel = await bootKernel(options);
  context.after(() => kernel.shutdown());
  await remove(kernel, await store(kernel, 'creates the table', 'a.txt'));
  const script = `
    import { bootKernel } from '../../../src/application/boot.ts';
    import { remove, store } from '../../support/resources.ts';
    const kernel = await bootKernel(${JSON.stringify(options)});
    const churn = async (lane) => {
      for (let round = 0; ; round++) {
        const resource = await store(kernel, 'content ' + lane + Math.floor(round / 3), 'a.txt');
        if (round % 7 < 6) await remove(kernel, resource);
        if (round === 10) console.log('busy');
      }
    };
    await Promise.all([0, 0, 1, 1].map(churn));`;
  const workers = [1, 2].map(() =>
    spawn(process.execPath, [...process.execArgv, '--input-type=module', '-e', script], {
      cwd: import.meta.dirname,
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
  const exits = workers.map((worker) => once(worker, 'exit'));
  await Promise.all(workers.map((worker, index) => Promise.race([once(worker.stdout, 'data'), exits[index]])));
  for (const worker of workers) worker.kill('SIGKILL');
  assert.deepEqual(
    (await Promise.all(exits)).map(([, signal]) => signal),
    ['SIGKILL', 'SIGKILL'],
  );

  skipTime(context);
  assert.deepEqual((await resourceMaintenance(kernel).clean()).missing, []);
  const rows = await databaseOf(kernel).query(
    'SELECT DISTINCT sha1 FROM neos_flow_resourcemanagement_persistentresource',
  );
  assert.deepEqual(filesIn(kernel, 'Data/Persistent/Test/Resources'), rows.map(({ sha1 }) => sha1).sort());
});
