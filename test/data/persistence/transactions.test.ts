import assert from 'node:assert/strict';
import { before, it } from 'node:test';
import { objectManager } from '../../../src/core/objects/services.ts';
import { runInExecution, ExecutionSlot } from '../../../src/base/execution/execution.ts';
import { HttpRequest } from '../../../src/http/messages/http-request.ts';
import { HttpResponse } from '../../../src/http/messages/http-response.ts';
import { bootDomain, describeShop, statementsOf } from '../../support/domain.ts';

const listener = new ExecutionSlot('The listener');

await describeShop('transactions', (shop) => {
  const add = (name) => {
    const product = shop.create('Product', name);
    shop.products.add(product);
    return product;
  };
  const stored = async () => (await shop.rows('product')).map((row) => row.name).sort();
  const send = async (method, action) =>
    runInExecution(() =>
      objectManager(shop.kernel)
        .get('Millrace\\PersistenceMiddleware')
        .process(new HttpRequest({ uri: '/', method }), async () => (await action(), new HttpResponse('done'))),
    );

  before(() => {
    const events = ['beforeCommit', 'duringCommit', 'afterCommit'];
    shop.manager.addCommitListener(
      Object.fromEntries(events.map((event) => [event, (changes) => listener.get()?.[event]?.(changes)])),
    );
  });

  it('writes an unsafe request before it is answered, and nothing if it throws', async () => {
    await send('POST', () => add('Wheel'));
    await assert.rejects(
      send('POST', () => (add('Axle'), Promise.reject(new Error('No')))),
      /No/,
    );
    assert.deepEqual(await stored(), ['Wheel']);
  });

  it('writes from a safe request only what is allowed', async () => {
    await send('GET', () => {
      add('Refused');
      const allowed = add('Allowed');
      allowed.reviews.add(shop.create('Review', 3));
      shop.manager.allowObject(allowed);
    });
    assert.deepEqual([await stored(), (await shop.rows('review')).length], [['Allowed'], 1]);
  });

  it('runs nothing but its query for a request that reads', async () => {
    assert.equal((await statementsOf(() => send('POST', () => shop.repository('Maker').findAll()))).length, 1);
  });

  it('writes nothing if the commit fails, and does not show the client the schema', async () => {
    await send('POST', () => add('Wheel'));
    const failing = send('POST', () => {
      shop.manager.add(shop.create('Maker', 'Mill'));
      add('Wheel');
    });
    await assert.rejects(failing, { code: 'DATABASE_DUPLICATE', status: 409, message: /^(?!.*acme)/ });
    assert.deepEqual(await shop.rows('maker'), []);
  });

  it('refuses to remove what is still referred to', async () => {
    const category = shop.create('Category', 'Parts');
    await shop.request(() => shop.manager.add((add('Wheel').category = category)));
    await assert.rejects(
      shop.request(() => shop.manager.remove(category)),
      { code: 'DATABASE_REFERENCE', status: 409 },
    );
  });

  it('tells listeners, whose failure undoes everything so that it can be written again', async () => {
    await shop.request(async () => {
      const wheel = add('Wheel');
      wheel.tags.add(shop.create('Tag', 'round'));
      const seen = [];
      listener.set({ duringCommit: () => Promise.reject(new Error('No')), afterCommit: () => seen.push('too early') });
      await assert.rejects(shop.manager.persistAll(), /No/);
      assert.deepEqual([await stored(), shop.manager.isNew(wheel)], [[], true]);
      listener.set({
        beforeCommit: ({ added }) => (added[0].stock = 7),
        duringCommit: async () => seen.push(await shop.products.countBy({ stock: 7, 'tags.label': 'round' })),
        afterCommit: ({ added }) => seen.push(added.length, shop.database.inTransaction),
      });
      shop.products.add(wheel);
      await shop.manager.persistAll();
      assert.deepEqual(seen, [1, 2, false]);
    });
  });

  it('keeps an open transaction from other requests, and their writes from its rollback', async () => {
    let release, reached;
    const [released, written] = [
      new Promise((resolve) => (release = resolve)),
      new Promise((resolve) => (reached = resolve)),
    ];
    const doomed = shop.request(() =>
      shop.manager.transaction(async () => {
        add('Doomed');
        await shop.manager.persistAll();
        reached(await shop.products.countAll());
        await released;
        throw new Error('No');
      }),
    );
    assert.equal(await written, 1);
    assert.equal(await shop.request(() => shop.products.countAll()), 0);
    const beside = shop.request(() => add('Beside'));
    release();
    await Promise.all([assert.rejects(doomed, /No/), beside]);
    assert.deepEqual(await stored(), ['Beside']);
  });

  it('does not commit a transaction whose inner failure was caught', async () => {
    await shop.request(() => add('Wheel'));
    const work = async () => {
      add('Axle');
      await shop.manager.persistAll();
      add('Wheel');
      await shop.manager.persistAll().catch(() => {});
    };
    await assert.rejects(
      shop.request(() => shop.manager.transaction(work)),
      { code: 'DATABASE_DUPLICATE' },
    );
    assert.deepEqual(await stored(), ['Wheel']);
  });

  it('writes each entity once when a request commits twice at a time', async () => {
    const save = async (name) => {
      const product = add(name);
      await shop.manager.persistAll();
      assert.equal(shop.manager.isNew(product), false);
    };
    await shop.request(() => Promise.all(['a', 'b', 'c'].map(save)));
    assert.deepEqual(await stored(), ['a', 'b', 'c']);
  });

  it('lets many requests of two applications write at once', async () => {
    const other = await bootDomain(shop.rootPath, 'Acme.Shop', { settings: shop.testDatabase.settings });
    try {
      const write = (side, index) => side.request(() => side.manager.add(side.create('Maker', `Maker ${index}`)));
      await Promise.all(Array.from({ length: 40 }, (_, index) => write(index % 2 ? shop : other, index)));
    } finally {
      await other.kernel.shutdown();
    }
    assert.equal((await shop.rows('maker')).length, 40);
  });

  it('inserts if absent and upserts within a transaction', async () => {
    const table = 'acme_shop_domain_model_maker';
    const row = (name) => ({ persistence_object_identifier: 'one', name });
    await shop.database.transaction(async () => {
      assert.equal(await shop.database.insertIfAbsent(table, row('a')), true);
      assert.equal(await shop.database.insertIfAbsent(table, row('b')), false);
      await shop.database.upsert(table, row('c'), ['persistence_object_identifier']);
    });
    assert.deepEqual(await shop.database.query(`SELECT name, COUNT(*) AS n FROM ${table} GROUP BY name`), [
      { name: 'c', n: 1 },
    ]);
    await assert.rejects(shop.database.query('SELECT ?', [undefined]), { code: 'QUERY_INVALID' });
    await assert.rejects(shop.database.query('SELECT nothing FROM nowhere'), { code: 'DATABASE_STATEMENT' });
  });
});
