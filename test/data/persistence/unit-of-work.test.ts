// What the generated test in object-graphs.test.ts does not reach: several requests at once, listeners and advice.
import assert from 'node:assert/strict';
import { AsyncResource } from 'node:async_hooks';
import { before, it } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ExecutionSlot, runInExecution } from '../../../src/base/execution/execution.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { HttpRequest } from '../../../src/http/messages/http-request.ts';
import { HttpResponse } from '../../../src/http/messages/http-response.ts';
import { describeShop, domainFiles, statementsOf } from '../../support/domain.ts';

const listener = new ExecutionSlot('The listener');

setFlagsFromString('--expose-gc');
const collectGarbage = () => nextTurn().then(runInNewContext('gc'));

const files = {
  ...domainFiles(
    'Acme.Shop',
    {
      Office: `@entity() export class Office { visits: Integer = 0; }`,
      Ticket: `@entity() export class Ticket { office!: Office; scan: Uint8Array | null = null; }`,
      Folder: `@entity() export class Folder {
        name = '';
        size: Integer = 0;
        parent: Folder | null = null;
        @oneToMany({ cascade: ['persist', 'remove'] }) children = new Collection<Folder>(this);
      }`,
      Notice: '@entity() export abstract class Notice {}',
      Praise: '@entity() export class Praise extends Notice { about: Folder | null = null; }',
      Complaint: '@entity() export class Complaint extends Notice { about: Office | null = null; }',
    },
    ['Office', 'Ticket', 'Folder', 'Notice'],
  ),
  'Packages/Acme.Shop/Classes/Quota.ts': `import { aspect, before, inject } from 'millrace';
    import { OfficeRepository } from './Domain/Repository/OfficeRepository.ts';
    @aspect() export class Quota {
      @inject() offices!: OfficeRepository;
      @before('method(.*OfficeRepository->add())')
      async limit() { if ((await this.offices.countAll()) > 0) throw new Error('Too many'); }
    }`,
};

await describeShop(
  'the unit of work',
  (shop) => {
    const make = (name, fields) => Object.assign(shop.create(name, fields.name), fields);
    const store = (entity) => shop.request(() => (shop.manager.add(entity), shop.manager.identifierOf(entity)));
    const names = async (table) => (await shop.rows(table)).map((row) => row.name).sort();
    const send = async (method, action) =>
      runInExecution(() =>
        objectManager(shop.kernel)
          .get('Millrace\\PersistenceMiddleware')
          .process(new HttpRequest({ uri: '/', method }), async () => (await action(), new HttpResponse('done'))),
      );
    const withOffices = (work) => async () => {
      try {
        await work();
      } finally {
        for (const table of ['notice', 'ticket', 'office'])
          await shop.database.execute(`DELETE FROM acme_shop_domain_model_${table}`);
      }
    };
    const withFolders = (work) => () => work().finally(() => shop.request(() => shop.repository('Folder').removeAll()));
    /** Each request has read the product before any of them changes it. */
    const atOnce = async (id, changes) => {
      let arrive;
      let missing = changes.length;
      const allHaveRead = new Promise((resolve) => (arrive = () => --missing || resolve(undefined)));
      const request = async (change, index) => {
        const product = await shop.products.findByIdentifier([id].flat().at(index % [id].flat().length));
        arrive();
        await allHaveRead;
        shop.products.update(product);
        await change(product);
      };
      await Promise.all(changes.map((change, index) => shop.request(() => request(change, index))));
    };

    before(() => shop.manager.addCommitListener({ afterCommit: (changes) => listener.get()?.(changes) }));

    it('keeps one part when several requests set or replace it at once', async () => {
      const id = await store(shop.create('Product', 'Wheel'));
      const replacing = ['a', 'b', 'c', 'd'].map((text) => (product) => (product.manual = shop.create('Manual', text)));
      for (let round = 0; round < 2; round++) {
        await atOnce(id, replacing);
        const manuals = (await shop.rows('manual')).map((row) => row.persistence_object_identifier);
        assert.deepEqual(manuals, [(await shop.rows('product'))[0].manual]);
      }
    });

    it('removes the part that another request has given to the entity meanwhile', async () => {
      const id = await store(make('Product', { name: 'Wheel', manual: shop.create('Manual', 'Old') }));
      await shop.request(async () => {
        const product = await shop.products.findByIdentifier(id);
        await atOnce(id, [(same) => (same.manual = shop.create('Manual', 'New'))]);
        shop.products.remove(product);
      });
      assert.deepEqual(await shop.rows('manual'), []);
    });

    it('removes a shared part whose last holders let go of it at once', async () => {
      const tag = shop.create('Tag', 'round');
      const products = ['Wheel', 'Ball'].map((name) => shop.create('Product', name));
      for (const product of products) product.tags.add(tag);
      const ids = [await store(products[0]), await store(products[1])];
      await atOnce(
        ids,
        Array(2).fill((product) => product.tags.clear()),
      );
      assert.deepEqual(await shop.rows('tag'), []);
    });

    it('keeps a part that has been given another owner by its own field', async () => {
      const wheel = shop.create('Product', 'Wheel');
      wheel.reviews.add(shop.create('Review', 5));
      const ids = [await store(wheel), await store(shop.create('Product', 'Axle'))];
      await shop.request(async () => {
        const [from, to] = await Promise.all(ids.map((id) => shop.products.findByIdentifier(id)));
        (await from.reviews)[0].product = to;
        shop.products.remove(from);
      });
      assert.equal((await shop.rows('review'))[0].product, ids[1]);
    });

    it("moves the members when one entity is given another's collection", async () => {
      const wheel = shop.create('Product', 'Wheel');
      wheel.reviews.add(shop.create('Review', 5));
      const id = await store(wheel);
      await shop.request(async () => {
        const from = await shop.products.findByIdentifier(id);
        const to = make('Product', { name: 'Axle', reviews: from.reviews });
        shop.products.add(to);
        await shop.manager.persistAll();
        shop.products.update(to);
        assert.deepEqual([(await from.reviews).length, (await to.reviews).length], [0, 1]);
      });
      assert.equal((await shop.rows('review')).length, 1);
    });

    it('spends one statement on an ordinary insert, and one on an update', async () => {
      await shop.request(async () => {
        const product = shop.create('Product', 'Wheel');
        const save = () => statementsOf(() => (shop.products.add(product), shop.manager.persistAll()));
        assert.equal((await save()).length, 1);
        product.stock++;
        assert.equal((await save()).length, 1);
      });
    });

    it('undoes changes made in place by a failed transaction, and keeps those from before it', async () => {
      const id = await store(make('Product', { name: 'Wheel', details: { sizes: [1] } }));
      await shop.request(async () => {
        const product = await shop.products.findByIdentifier(id);
        product.stock = 1;
        const work = () => {
          product.details.sizes.push(2);
          product.listedAt.setTime(0);
          shop.products.update(product);
          throw new Error('No');
        };
        await assert.rejects(shop.manager.transaction(work), /No/);
        assert.deepEqual(
          [product.stock, product.details, product.listedAt.getUTCFullYear()],
          [1, { sizes: [1] }, 2026],
        );
      });
    });

    it('undoes what a failed transaction has done to an entity that it was the first to read', async () => {
      const id = await store(make('Product', { name: 'Wheel', manual: shop.create('Manual', 'Old') }));
      await shop.request(async () => {
        let product;
        const work = async () => {
          product = await shop.products.findByIdentifier(id);
          shop.products.update(Object.assign(product, { stock: 5, manual: null }));
          product.tags.add(shop.create('Tag', 'round'));
          throw new Error('No');
        };
        await assert.rejects(shop.manager.transaction(work), /No/);
        shop.products.update(Object.assign(product, { name: 'Declined' }));
      });
      const [{ name, stock }] = await shop.rows('product');
      const parts = [(await shop.rows('manual')).length, (await shop.rows('tag')).length];
      assert.deepEqual([name, stock, parts], ['Declined', 0, [1, 0]]);
    });

    it('restores an entity among thousands', async () => {
      await shop.request(async () => {
        const makers = Array.from({ length: 1100 }, (_, index) => shop.create('Maker', `${index}`));
        for (const maker of makers) shop.manager.add(maker);
        await shop.manager.persistAll();
        const work = () => (shop.manager.update(Object.assign(makers[0], { name: 'Mill' })), assert.fail('No'));
        await assert.rejects(shop.manager.transaction(work), /No/);
        assert.equal(makers[0].name, '0');
      });
    });

    it('keeps the parts of an entity that was being loaded when a failed transaction began', async () => {
      const photos = [shop.create('Photo', 'a.png')];
      const id = await store(make('Product', { name: 'Wheel', manual: shop.create('Manual', 'Old'), photos }));
      await shop.request(() =>
        shop.manager.transaction(async () => {
          const loading = shop.products.findByIdentifier(id);
          const work = async () => (shop.products.update(await loading), assert.fail('No'));
          await assert.rejects(shop.manager.transaction(work), /No/);
          shop.products.update(await loading);
        }),
      );
      assert.deepEqual([(await shop.rows('manual')).length, (await shop.rows('photo')).length], [1, 1]);
    });

    it(
      'brings back the unread parts of a part that finds a new owner after its removal',
      withFolders(async () => {
        const [root, branch, leaf, other] = ['root', 'branch', 'leaf', 'other'].map((name) => make('Folder', { name }));
        root.children.add(branch);
        branch.children.add(leaf);
        const ids = [await store(root), await store(other)];
        const folders = shop.repository('Folder');
        await shop.request(async () => {
          const [from, to] = await Promise.all(ids.map((id) => folders.findByIdentifier(id)));
          const [part] = await from.children;
          folders.remove(from);
          await shop.manager.persistAll();
          to.children.add(part);
          folders.update(to);
          await shop.manager.persistAll();
          const found = await folders.findByIdentifier(shop.manager.identifierOf(leaf));
          assert.equal(found.parent, part);
        });
        assert.deepEqual(await names('folder'), ['branch', 'leaf', 'other']);
      }),
    );

    it('forgets the new owner that a failed transaction has given to a removed part', async () => {
      const wheel = shop.create('Product', 'Wheel');
      wheel.reviews.add(shop.create('Review', 5));
      const ids = [await store(wheel), await store(shop.create('Product', 'Axle'))];
      await shop.request(async () => {
        const [from, to] = await Promise.all(ids.map((id) => shop.products.findByIdentifier(id)));
        shop.products.remove(from);
        const work = async () => {
          const [review] = await from.reviews;
          await shop.manager.persistAll();
          to.reviews.add(review);
          shop.products.update(to);
          await shop.manager.persistAll();
          throw new Error('No');
        };
        await assert.rejects(shop.manager.transaction(work), /No/);
      });
      assert.deepEqual(await shop.rows('review'), []);
    });

    it('restores the other side of a relation that a failed transaction has written', async () => {
      const id = await store(make('Product', { name: 'Wheel', manual: shop.create('Manual', 'Old') }));
      await shop.request(async () => {
        const product = await shop.products.findByIdentifier(id);
        const { manual } = product;
        await manual.product;
        const work = async () => {
          manual.product.set(null);
          shop.manager.update(manual);
          await shop.manager.persistAll();
          manual.product.set(product);
          throw new Error('No');
        };
        await assert.rejects(shop.manager.transaction(work), /No/);
        assert.equal(await shop.products.findByIdentifier(id), product);
        assert.equal(product.manual, manual);
      });
    });

    it('removes a part that has left its owner beside a failed transaction', async () => {
      const id = await store(make('Product', { name: 'Wheel', manual: shop.create('Manual', 'Old') }));
      await shop.request(async () => {
        const { manual } = await shop.products.findByIdentifier(id);
        const leave = AsyncResource.bind(() => (manual.product.set(null), shop.manager.update(manual)));
        const work = async () => (leave(), await shop.manager.persistAll(), assert.fail('No'));
        await assert.rejects(shop.manager.transaction(work), /No/);
      });
      assert.deepEqual(await shop.rows('manual'), []);
    });

    it('writes a link again that one transaction has made and cut', async () => {
      const id = await store(shop.create('Product', 'Wheel'));
      const holder = shop.create('Product', 'Ball');
      const tag = shop.create('Tag', 'round');
      holder.tags.add(tag);
      await store(holder);
      await shop.request(async () => {
        const product = await shop.products.findByIdentifier(id);
        const round = await shop.manager.findByIdentifier(tag.constructor, shop.manager.identifierOf(tag));
        const change = (edit) => (edit(product.tags), shop.products.update(product), shop.manager.persistAll());
        await shop.manager.transaction(async () => {
          await change((tags) => tags.add(round));
          await change((tags) => tags.clear());
        });
        await change((tags) => tags.add(round));
      });
      assert.equal(await shop.request(() => shop.products.countBy({ 'tags.label': 'round' })), 2);
    });

    it('tells each of several commits side by side whether its changes were written', async () => {
      await store(shop.create('Product', 'Taken'));
      const save = (name) => (shop.products.add(shop.create('Product', name)), shop.manager.persistAll());
      const outcomesOf = async (...all) =>
        (await shop.request(() => Promise.allSettled(all.map(save)))).map(({ status }) => status);
      assert.deepEqual(await outcomesOf('Taken', 'Wheel'), ['rejected', 'fulfilled']);
      assert.deepEqual(await outcomesOf('Taken', 'Taken', 'Axle'), ['rejected', 'rejected', 'rejected']);
      assert.deepEqual(await names('product'), ['Taken', 'Wheel']);
    });

    it(
      'keeps an entity with a repository that leaves its owner by its own field',
      withFolders(async () => {
        const root = make('Folder', { name: 'root' });
        root.children.add(make('Folder', { name: 'leaving' }), make('Folder', { name: 'dropped' }));
        const id = await store(root);
        await shop.request(async () => {
          const same = await shop.repository('Folder').findByIdentifier(id);
          const childNamed = async (name) => (await same.children).find((child) => child.name === name);
          (await childNamed('leaving')).parent = null;
          same.children.remove(await childNamed('dropped'));
          shop.manager.update(same);
        });
        assert.deepEqual(await names('folder'), ['leaving', 'root']);
      }),
    );

    it(
      'refuses to remove what a column without a foreign key refers to',
      withOffices(async () => {
        const office = shop.create('Office');
        const [praise, complaint] = [make('Praise', { about: null }), make('Complaint', { about: office })];
        await shop.request(() => [office, praise, complaint].forEach((one) => shop.manager.add(one)));
        const remove = (...all) => shop.request(() => all.forEach((one) => shop.manager.remove(one)));
        await assert.rejects(remove(office), { code: 'DATABASE_REFERENCE', status: 409 });
        assert.equal((await shop.rows('office')).length, 1);
        await remove(office, complaint);
        assert.deepEqual([await shop.rows('office'), (await shop.rows('notice')).length], [[], 1]);
      }),
    );

    it('reads afresh when a stale transaction is tried again', async () => {
      const carts = shop.repository('Cart');
      await store(make('Cart', { code: 'A1' }));
      const increment = async () => {
        const cart = await carts.findByIdentifier('A1');
        cart.total++;
        carts.update(cart);
      };
      await shop.request(async () => {
        await carts.findByIdentifier('A1');
        await shop.request(increment);
        await assert.rejects(shop.manager.transaction(increment), { code: 'ENTITY_STALE' });
        await shop.manager.transaction(increment);
      });
      assert.equal((await shop.rows('cart'))[0].total, 2);
    });

    it('lets a nested transaction fail alone, without the statements beside it', async () => {
      const insert = (name) =>
        shop.database.execute('INSERT INTO acme_shop_domain_model_maker VALUES (?, ?)', [name, name]);
      await shop.database.transaction(async () => {
        await insert('before');
        const failing = shop.database.transaction(async () => {
          await insert('inner');
          await insert('before');
        });
        await Promise.all([
          assert.rejects(failing, { code: 'DATABASE_DUPLICATE' }),
          nextTurn().then(() => insert('beside')),
        ]);
      });
      assert.deepEqual(await names('maker'), ['before', 'beside']);
    });

    it('reports no success for a transaction that the engine has given up', async () => {
      const work = async () => {
        shop.manager.add(shop.create('Maker', 'Mill'));
        await shop.manager.persistAll();
        await shop.database.query('SELECT nothing FROM nowhere').catch(() => {});
        return ['Mill'];
      };
      const reported = await shop.request(() => shop.database.transaction(work)).catch(() => []);
      assert.deepEqual(await names('maker'), reported);
    });

    it("calls back after the request's commit, and not if that writes nothing of what was asked", async () => {
      const seen = [];
      const add = async (name) => {
        await shop.database.afterCommit(async () => seen.push(await names('product')));
        shop.products.add(shop.create('Product', name));
      };
      await send('POST', () => add('Wheel'));
      await assert.rejects(
        send('POST', () => add('Wheel')),
        { code: 'DATABASE_DUPLICATE' },
      );
      await send('POST', () => add('Wheel').then(() => shop.manager.persistAll().catch(() => {})));
      await assert.rejects(send('POST', () => add('Axle').then(() => Promise.reject(new Error('No')))));
      await send('GET', () => add('Axle'));
      assert.deepEqual(seen, [['Wheel']]);
    });

    it('writes what a listener adds after the commit', async () => {
      await send('POST', () => {
        listener.set(({ added }) => added[0].name === 'Wheel' && shop.manager.add(shop.create('Maker', 'Mill')));
        shop.products.add(shop.create('Product', 'Wheel'));
      });
      assert.deepEqual(await names('maker'), ['Mill']);
    });

    it(
      'waits for asynchronous advice on a call that nobody awaits',
      withOffices(async () => {
        const add = () => void shop.repository('Office').add(shop.create('Office'));
        await send('POST', add);
        await assert.rejects(send('POST', add), /Too many/);
        await send('POST', () => assert.rejects(shop.repository('Office').add(shop.create('Office')), /Too many/));
        assert.equal((await shop.rows('office')).length, 1);
      }),
    );

    it('does not store a relation empty whose type excludes null', async () => {
      await assert.rejects(store(shop.create('Ticket')), { code: 'ENTITY_VALUE', message: /Ticket\.office is empty/ });
    });

    it(
      'inserts large entities one by one',
      withOffices(async () => {
        const office = shop.create('Office');
        await store(office);
        const add = () => shop.manager.add(make('Ticket', { office, scan: new Uint8Array(200_000) }));
        assert.equal((await statementsOf(() => shop.request(() => [1, 2, 3].map(add)))).length, 3);
      }),
    );

    for (const way of ['update', 'clearState', 'update at the end']) {
      it(
        `keeps a row one object throughout a loop, and lets go of the others: ${way}`,
        withOffices(async () => {
          const office = shop.create('Office');
          const id = await store(office);
          await shop.request(() => Array.from({ length: 1100 }, () => shop.manager.add(make('Ticket', { office }))));
          await shop.request(async () => {
            let count = 0;
            const seen = [];
            for await (const ticket of shop.repository('Ticket').findAll()) {
              seen.push(new WeakRef(ticket));
              ticket.office.visits++;
              if (way !== 'update at the end') shop.manager.update(ticket.office);
              if (++count % 300 === 0) await shop.manager.persistAll();
              if (count % 300 === 0 && way === 'clearState') shop.manager.clearState();
            }
            await collectGarbage();
            // The engine may hold on to one batch through a stale register.
            assert.ok(seen.filter((ticket) => ticket.deref()).length <= 600);
            shop.manager.update(await shop.repository('Office').findByIdentifier(id));
          });
          assert.equal((await shop.rows('office'))[0].visits, 1100);
        }),
      );
    }

    it(
      'keeps the changes to a row of the loop that other rows refer to',
      withFolders(async () => {
        const root = make('Folder', { name: 'a' });
        root.children.add(make('Folder', { name: 'b' }), make('Folder', { name: 'c' }));
        const id = await store(root);
        await shop.request(async () => {
          const folders = shop.repository('Folder');
          const measure = async () => {
            for await (const { parent } of folders.findBy({}, { name: 'ASC' })) if (parent) parent.size++;
          };
          await measure();
          await collectGarbage();
          assert.equal((await folders.findByIdentifier(id)).size, 2);
        });
      }),
    );

    it('shows a loop the rows as it has written them', async () => {
      const makers = shop.repository('Maker');
      await shop.request(() =>
        Array.from({ length: 502 }, (_, index) => makers.add(shop.create('Maker', `${1000 + index}`))),
      );
      await shop.request(async () => {
        const seen = [];
        for await (const maker of makers.findBy({}, { name: 'ASC' })) {
          if (seen.push(maker.name) > 1) continue;
          makers.remove(await makers.findOneBy({ name: '1501' }));
          await shop.manager.persistAll();
        }
        assert.equal(seen.at(-1), '1500');
      });
    });
  },
  files,
);
