import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import S3rver from 's3rver';
import { bootKernel } from '../../../src/application/boot.ts';
import { sharingOfStores } from '../../../src/application/store-sharing.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { resourceCollections, resourceManager } from '../../../src/data/resources/services.ts';
import { vaultPackage } from '../../support/backends.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';
import { remove, request, store as storeResource } from '../../support/resources.ts';

const VAULT = 'Acme\\Vault\\VaultStorage';
const rootPath = createProject({
  ...vaultPackage,
  'Packages/Acme.Vault/Classes/Deed.ts': `import { entity } from 'millrace'; @entity() export class Deed { title = ''; }`,
});
const boot = (resource) => bootKernel({ rootPath, context: 'Testing', settings: { Neos: { Flow: { resource } } } });
const contentOf = (value) => ({ size: Buffer.byteLength(value), open: () => Readable.from([Buffer.from(value)]) });

for (const storage of ['WritableFileSystemStorage', 'S3Storage', VAULT, 'Acme\\Vault\\RangedStorage']) {
  describe(`the store of ${storage}`, () => {
    let kernel, store, s3;

    before(async () => {
      const storageOptions = { path: temporaryFolder(), shelf: 'files' };
      if (storage === 'S3Storage') {
        const server = { address: '127.0.0.1', port: 0, silent: true, directory: temporaryFolder() };
        s3 = new S3rver({ ...server, configureBuckets: [{ name: 'files' }] });
        const endpoint = `http://127.0.0.1:${(await s3.run()).port}`;
        Object.assign(storageOptions, { endpoint, bucket: 'files', credentials: { key: 'S3RVER', secret: 'S3RVER' } });
      }
      kernel = await boot({ storages: { defaultPersistentResourcesStorage: { storage, storageOptions } } });
      ({ store } = resourceCollections(kernel).get('persistent').storage);
    });
    after(async () => {
      await kernel.shutdown();
      await s3?.close();
    });

    test('gives back what was written last', async () => {
      await store.write('a/b', contentOf('first'));
      await store.write('a/b', contentOf('zwölf Boxkämpfer'));
      assert.deepEqual([await store.sizeOf('a/b'), await text(await store.read('a/b'))], [18, 'zwölf Boxkämpfer']);
    });

    test('reads every range', async () => {
      await store.write('digits', contentOf('01234567'));
      for (let start = 0; start < 8; start++) {
        // The test's S3 server takes an end of 0 for none.
        for (let end = Math.max(start, s3 ? 1 : 0); end < 8; end++) {
          assert.equal(await text(await store.read('digits', { start, end })), '01234567'.slice(start, end + 1));
        }
      }
    });

    test('tells an empty file from a missing one, and deletes twice', async () => {
      await store.touch('empty');
      assert.deepEqual([await store.sizeOf('empty'), await text(await store.read('empty'))], [0, '']);
      await store.delete('empty');
      await store.delete('empty');
      assert.deepEqual([await store.sizeOf('empty'), await store.read('empty')], [undefined, undefined]);
    });

    test('lists by a prefix that ends anywhere', async () => {
      for (const key of ['list/ab.1', 'list/ab/2', 'list/ac']) await store.touch(key);
      assert.deepEqual((await store.list('list/ab')).sort(), ['list/ab.1', 'list/ab/2']);
      assert.deepEqual(await store.list('none/'), []);
    });

    test('keeps nothing of a source that cannot be opened', async () => {
      const content = { size: 4, open: () => Promise.reject(new Error('gone')) };
      await assert.rejects(store.write('broken', content), { code: 'RESOURCE_STORAGE_UNAVAILABLE' });
      assert.deepEqual(await store.list('broken'), []);
    });
  });
}

describe('storages and targets of a package', () => {
  let kernel, vault;
  const keysOn = (shelf) => [...vault.shelf(`vault:${shelf}`).keys()];

  before(async () => {
    kernel = await boot({
      storages: {
        one: { storage: VAULT, storageOptions: { shelf: 'shared' } },
        two: { storage: VAULT, storageOptions: { shelf: 'shared', note: 'differs' } },
        apart: { storage: VAULT, storageOptions: { shelf: 'apart' } },
      },
      targets: { cdn: { target: VAULT, targetOptions: { shelf: 'public', baseUri: 'https://cdn.example.com' } } },
      collections: {
        persistent: { storage: 'one' },
        two: { storage: 'two' },
        apart: { storage: 'apart', target: 'cdn' },
      },
    });
    vault = objectManager(kernel).get('Acme\\Vault\\Vault');
  });
  after(() => kernel.shutdown());

  test('two names for one place count each other’s rows, and another place does not', async () => {
    const first = await storeResource(kernel, 'same', 'a.txt');
    const second = await storeResource(kernel, 'same', 'b.txt', 'two');
    const third = await storeResource(kernel, 'same', 'c.txt', 'apart');
    await remove(kernel, first);
    assert.deepEqual(keysOn('shared'), [first.sha1]);
    await remove(kernel, second);
    assert.deepEqual([keysOn('shared'), keysOn('apart')], [[], [third.sha1]]);
    await remove(kernel, third);
  });

  test('a target has its copy for as long as the row is there', async () => {
    const resource = await storeResource(kernel, 'public', 'a.txt', 'apart');
    const uri = resourceManager(kernel).getPublicPersistentResourceUri(resource);
    assert.deepEqual(
      [uri, keysOn('public')],
      [`https://cdn.example.com/${resource.sha1}/a.txt`, [`${resource.sha1}/a.txt`]],
    );
    await remove(kernel, resource);
    assert.deepEqual(keysOn('public'), []);
  });

  test('a failure is a 503, and the next request tries again', async () => {
    const uri = resourceManager(kernel).getPublicPersistentResourceUri(await storeResource(kernel, 'served', 'a.txt'));
    vault.isOpen = false;
    assert.equal((await request(kernel, uri)).status, 503);
    vault.isOpen = true;
    assert.equal(await (await request(kernel, uri, { headers: { range: 'bytes=2-4' } })).text(), 'rve');
  });

  test('the backend says who shares it', () => {
    assert.equal(sharingOfStores(kernel).find(({ name }) => name === 'persistent').sharing, 'process');
  });
});
