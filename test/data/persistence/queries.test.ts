import assert from 'node:assert/strict';
import { before, beforeEach, it } from 'node:test';
import { ExecutionSlot } from '../../../src/base/execution/execution.ts';
import { describeShop } from '../../support/domain.ts';

const hidden = new ExecutionSlot('The hidden entities');

await describeShop('queries', (shop) => {
  const names = async (result) => (await result).map((one) => one.name).join();
  const matching = (constraintOf) => {
    const query = shop.products.createQuery().setOrderings({ stock: 'ASC' });
    return names(query.matching(constraintOf(query)).execute());
  };
  const hiding = (type, path, operand, work) =>
    shop.request(() => {
      hidden.set({
        type,
        constraint: { kind: 'not', constraint: { kind: 'comparison', path, operator: '=', operand } },
      });
      return work();
    });
  let round, parts;

  before(() =>
    shop.manager.addQueryFilter({
      constraintFor: ({ type }) => (hidden.get()?.type === type.name ? hidden.get().constraint : undefined),
    }),
  );

  beforeEach(() =>
    shop.request(() => {
      round = shop.create('Tag', 'round');
      parts = shop.create('Category', 'Parts');
      const gears = Object.assign(shop.create('Category', 'Gears'), { parent: parts });
      const products = [
        ['Wheel', { stock: 1, category: parts, price: shop.create('Money', 5, 'EUR') }],
        ['Über-Cog', { stock: 2, category: gears, listedAt: new Date('2026-03-01T00:00:00Z') }],
        ['50% off', { stock: 3, isActive: false }],
      ].map(([name, fields]) => Object.assign(shop.create('Product', name), fields));
      products[0].tags.add(round, shop.create('Tag', 'big'));
      products[1].tags.add(round);
      products[1].reviews.add(shop.create('Review', 4), shop.create('Review', 5));
      for (const entity of [...products, parts, gears]) shop.manager.add(entity);
    }),
  );

  it('compares fields', async () => {
    assert.equal(await matching((q) => q.equals('isActive', false)), '50% off');
    assert.equal(await matching((q) => q.greaterThan('listedAt', new Date('2026-02-01'))), 'Über-Cog');
    assert.equal(
      await matching((q) => q.logicalAnd(q.greaterThanOrEqual('stock', 2), q.lessThan('stock', 3))),
      'Über-Cog',
    );
    assert.equal(
      await matching((q) => q.logicalOr([q.lessThanOrEqual('stock', 1), q.in('stock', [3, 4, 5])])),
      'Wheel,50% off',
    );
    assert.equal(await matching((q) => q.in('stock', [])), '');
    assert.equal(await matching((q) => q.logicalNot(q.in('stock', []))), 'Wheel,Über-Cog,50% off');
    assert.equal(await matching((q) => q.equals('price.cents', 5)), 'Wheel');
    assert.equal(await matching((q) => q.equals('price', shop.create('Money', 5, 'EUR'))), 'Wheel');
    assert.equal(await matching((q) => q.equals('name', "' OR 1=1 --")), '');
  });

  it('compares text', async () => {
    assert.equal(await matching((q) => q.like('name', 'W_e%')), 'Wheel');
    assert.equal(await matching((q) => q.like('name', '%\\%%')), '50% off');
    assert.equal(await matching((q) => q.like('name', '%\\')), '');
    assert.equal(await matching((q) => q.like('name', 'üBER%', false)), 'Über-Cog');
    assert.equal(await matching((q) => q.like('stock', '2%')), 'Über-Cog');
    assert.equal(await matching((q) => q.equals('name', 'über-cog', false)), 'Über-Cog');
    assert.equal(await matching((q) => q.equals('name', 'w*', false)), '');
  });

  it('follows relations, and counts each entity once', async () => {
    assert.equal(await matching((q) => q.equals('category', parts)), 'Wheel');
    assert.equal(await matching((q) => q.equals('category', null)), '50% off');
    assert.equal(await matching((q) => q.equals('category.parent.name', 'Parts')), 'Über-Cog');
    assert.equal(await matching((q) => q.contains('tags', round)), 'Wheel,Über-Cog');
    assert.equal(await matching((q) => q.isEmpty('tags')), '50% off');
    assert.equal(await matching((q) => q.equals('tags.products.category.name', 'Gears')), 'Wheel,Über-Cog');
    assert.equal(await matching((q) => q.greaterThan('reviews.stars', 3)), 'Über-Cog');
    assert.equal(await shop.products.countBy({ 'tags.label': ['round', 'big'] }), 2);
    assert.equal(await names(shop.products.findBy({ isActive: true }, { 'category.name': 'ASC' })), 'Über-Cog,Wheel');
  });

  it('takes a condition in SQL', async () => {
    assert.equal(
      await matching((q) => q.sql("LENGTH({category.name}) = ? AND {stock} > ? AND {name} <> '?'", [5, 1])),
      'Über-Cog',
    );
  });

  it('pages in the database', async () => {
    const all = shop.products.findBy({}, { stock: 'DESC' });
    assert.equal(await names(all.slice(1)), 'Über-Cog,Wheel');
    assert.equal(await names(all.slice(1, 3).slice(1, 9)), 'Wheel');
    assert.deepEqual([await all.count(), await all.slice(2, 9).count(), await all.slice(7).count()], [3, 1, 0]);
    assert.equal((await all.first()).name, '50% off');
    assert.throws(() => shop.products.createQuery().setOffset(-10), { status: 400 });
  });

  it('keeps a row on its page when it changes, though no ordering was asked for', async () => {
    const pages = () => Promise.all([0, 1, 2].map((page) => names(shop.products.findAll().slice(page, page + 1))));
    const earlier = await pages();
    await shop.request(async () => {
      shop.products.update(Object.assign(await shop.products.findOneBy({ name: earlier[0] }), { stock: 9 }));
    });
    assert.deepEqual(await pages(), earlier);
  });

  it('narrows a result', async () => {
    const named = shop.products.createQuery().like('name', '%o%');
    assert.equal(await names(shop.products.findBy({ isActive: true }).narrow(named)), 'Über-Cog');
  });

  it('compares whole numbers with a fraction', async () => {
    assert.equal(await matching((q) => q.greaterThanOrEqual('stock', 2.5)), '50% off');
    assert.equal(await matching((q) => q.lessThan('stock', 1.5)), 'Wheel');
    assert.equal(await matching((q) => q.equals('stock', 1.5)), '');
    assert.equal(await matching((q) => q.in('stock', [1.5, 3])), '50% off');
  });

  it("takes input that its column cannot hold for the client's mistake", async () => {
    const refusal = { code: 'DATABASE_VALUE', status: 400 };
    await assert.rejects(shop.products.findOneBy({ stock: 'many' }), refusal);
    for (const fields of [{ tax: 'high' }, { tax: '1e999' }, { serial: 2n ** 63n }, { keywords: ['a,b'] }]) {
      const store = () => shop.products.add(Object.assign(shop.create('Product', 'Axle'), fields));
      await assert.rejects(shop.request(store), refusal);
    }
  });

  it('names a forgotten await', () => {
    assert.throws(() => shop.products.update(Promise.resolve()), { code: 'ENTITY_UNKNOWN', hint: /await/ });
  });

  it('refuses what is no property, ordering or value', async () => {
    await assert.rejects(
      matching((q) => q.equals('nmae', 1)),
      { code: 'QUERY_INVALID', hint: 'Did you mean "name"?' },
    );
    await assert.rejects(shop.products.findOneBy({ name: undefined }), { code: 'QUERY_INVALID' });
    await assert.rejects(shop.products.findOneBy({ name: { like: '%' } }), { code: 'ENTITY_VALUE' });
    await assert.rejects(shop.products.findOneBy({}, { name: 'ASC; DROP TABLE x' }), { code: 'QUERY_INVALID' });
    await assert.rejects(shop.products.findOneBy({}, { 'tags.label': 'ASC' }), { code: 'QUERY_INVALID' });
  });

  it('iterates without keeping entities, while writing, and can stop early', async () => {
    const makers = shop.repository('Maker');
    await shop.request(() => {
      for (let index = 0; index < 1100; index++) makers.add(shop.create('Maker', String(index).padStart(4, '0')));
    });
    await shop.request(async () => {
      let count = 0;
      for await (const maker of makers.findBy({}, { name: 'ASC' })) {
        assert.equal(Number(maker.name), count++);
        if (count % 400 > 0) continue;
        makers.update(Object.assign(maker, { name: 'renamed' }));
        await shop.manager.persistAll();
      }
      assert.equal(count, 1100);
      assert.deepEqual(shop.manager.loadedEntities('Acme\\Shop\\Domain\\Model\\Maker'), []);
      for await (const maker of makers.findAll()) if (maker) break;
    });
    assert.equal(await makers.countBy({ name: 'renamed' }), 2);
  });

  it('filters lists, counts and lookups, except within a block', async () => {
    await hiding('Product', 'category.name', 'Parts', async () => {
      const wheel = await shop.manager.withoutQueryFilters(() => shop.products.findOneBy({ name: 'Wheel' }));
      const id = shop.manager.identifierOf(wheel);
      assert.equal(await shop.products.findByIdentifier(id), null);
      assert.equal(await shop.manager.exists(wheel.constructor, id), true);
      assert.equal(await names(shop.products.findAll()), 'Über-Cog');
      const [inside, beside] = await Promise.all([
        shop.manager.withoutQueryFilters(() => shop.products.countAll()),
        shop.products.countAll(),
      ]);
      assert.deepEqual([inside, beside], [3, 1]);
    });
    assert.equal((await shop.products.findAll()).length, 3);
  });

  it('filters relations and paths, and never writes away what is hidden', async () => {
    await hiding('Category', 'name', 'Parts', async () => {
      const wheel = await shop.products.findOneBy({ name: 'Wheel' });
      assert.equal(wheel.category, null);
      assert.equal(await shop.products.countBy({ 'category.name': 'Parts' }), 0);
      shop.products.update(Object.assign(wheel, { stock: 9 }));
    });
    await hiding('Tag', 'label', 'big', async () => {
      const wheel = await shop.products.findOneBy({ name: 'Wheel' });
      assert.equal((await wheel.tags).length, 1);
      assert.equal(await shop.products.countBy({ 'tags.label': 'big' }), 0);
      wheel.tags.clear();
      shop.products.update(wheel);
    });
    assert.equal(await shop.products.countBy({ stock: 9, category: parts, 'tags.label': 'big' }), 1);
    await hiding('Review', 'stars', 5, async () => shop.products.remove(await shop.products.findOneBy({ stock: 2 })));
    assert.deepEqual(await shop.rows('review'), []);
  });

  it('filters a subclass in queries for its parent', async () => {
    await shop.request(() => {
      for (const [type, number] of [
        ['Card', '1'],
        ['Card', '2'],
        ['Transfer', '1'],
      ])
        shop.manager.add(Object.assign(shop.create(type), { number }));
    });
    assert.equal(await hiding('Card', 'number', '1', () => shop.repository('Payment').countAll()), 2);
  });
});
