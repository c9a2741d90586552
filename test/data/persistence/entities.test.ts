import assert from 'node:assert/strict';
import { it } from 'node:test';
import { migrator } from '../../../src/data/database/services.ts';
import { describeShop, statementsOf } from '../../support/domain.ts';

await describeShop('entities', (shop) => {
  const store = (name, fields = {}) =>
    shop.request(() => {
      const product = Object.assign(shop.create('Product', name), fields);
      shop.products.add(product);
      return shop.manager.identifierOf(product);
    });
  const change = (id, edit) =>
    shop.request(async () => {
      const product = await shop.products.findByIdentifier(id);
      await edit(product);
      shop.products.update(product);
    });

  it('leaves no difference after creating its tables', async () => {
    assert.deepEqual(await migrator(shop.kernel).difference(), []);
  });

  it('reads back every kind of field, and finds nothing changed in them', async () => {
    const fields = {
      stock: 3,
      weight: 0.1 + 0.2,
      isActive: false,
      listedAt: new Date('1969-07-20T20:17:40Z'),
      description: `It's "100%" \\ ? 😀`,
      subtitle: undefined,
      state: 'live',
      price: shop.create('Money', 1999, 'CHF'),
      discount: null,
      details: { sizes: [1, 2], name: 'é' },
      keywords: ['a', 'b'],
      legacy: { list: ['ü', 1.5, true, null] },
      tax: '7.50',
      expiresOn: new Date('2027-02-03'),
      serial: 9_007_199_254_740_993n,
      thumbnail: Buffer.from([0, 255, 1]),
    };
    const id = await store('Wheel', { ...fields, note: 'changed' });
    assert.match(id, /^[\da-f]{8}-[\da-f]{4}-4/);
    await shop.request(async () => {
      const product = await shop.products.findByIdentifier(id);
      for (const [name, value] of Object.entries(fields)) assert.deepEqual(product[name], value, name);
      assert.deepEqual([product.note, product.secret], ['fresh', 'kept']);
      shop.products.update(product);
      assert.deepEqual(await statementsOf(() => shop.manager.persistAll()), []);
    });
  });

  it('writes only the changed columns, changes made in place too', async () => {
    const id = await store('Wheel');
    const statements = await statementsOf(() =>
      change(id, (product) => {
        product.details.size = 4;
        product.listedAt.setUTCFullYear(2030);
      }),
    );
    assert.match(statements.at(-1), /^UPDATE \S+ SET .listedat. = \?, .details. = \? WHERE/);
  });

  it('writes nothing that was not passed to update', async () => {
    const id = await store('Wheel');
    await shop.request(async () => ((await shop.products.findByIdentifier(id)).stock = 5));
    assert.equal((await shop.rows('product'))[0].stock, 0);
  });

  it('gives one object for a row within a request, and another in the next', async () => {
    const id = await store('Wheel');
    const read = () =>
      shop.request(async () => {
        const [[listed], found] = await Promise.all([shop.products.findAll(), shop.products.findByIdentifier(id)]);
        assert.equal(found, listed);
        return found;
      });
    assert.notEqual(await read(), await read());
    for (const unknown of ['nothing', 'a\0b', undefined, {}])
      assert.equal(await shop.products.findByIdentifier(unknown), null);
  });

  it('finds what was added, and not what was removed, before either is written', async () => {
    const id = await store('Wheel');
    await shop.request(async () => {
      const added = shop.create('Product', 'Axle');
      shop.products.add(added);
      assert.equal(await shop.products.findByIdentifier(shop.manager.identifierOf(added)), added);
      shop.products.remove(added);
      shop.products.remove(await shop.products.findByIdentifier(id));
      assert.equal(await shop.products.findByIdentifier(id), null);
    });
    assert.deepEqual(await shop.rows('product'), []);
  });

  it('cascades to entities without a repository, and no further', async () => {
    const category = shop.create('Category', 'Parts');
    await shop.request(() => shop.repository('Category').add(category));
    const id = await store('Wheel', {
      category,
      manual: shop.create('Manual', 'Turn it'),
      photos: [shop.create('Photo', 'a.png')],
    });
    await change(id, (product) => {
      product.reviews.add(shop.create('Review', 2), shop.create('Review', 5));
      product.manual.text = 'Spin it';
      product.category.name = 'Not written';
    });
    await shop.request(async () => {
      const product = await shop.products.findByIdentifier(id);
      assert.deepEqual(
        [product.manual.text, product.category.name, product.photos[0].file],
        ['Spin it', 'Parts', 'a.png'],
      );
      assert.deepEqual(
        (await product.reviews).map((review) => [review.stars, review.product]),
        [
          [5, product],
          [2, product],
        ],
      );
      assert.equal(await product.manual.product, product);
      shop.products.remove(product);
    });
    for (const table of ['manual', 'review', 'photo', 'product_photos_join'])
      assert.deepEqual(await shop.rows(table), []);
    assert.equal((await shop.rows('category')).length, 1);
  });

  it('removes orphans, but not a part that moved or never belonged', async () => {
    const [first, second] = [await store('Wheel', { manual: shop.create('Manual', 'Old') }), await store('Axle')];
    await change(first, (product) => product.reviews.add(...[1, 2, 3].map((stars) => shop.create('Review', stars))));
    await change(first, async (product) => {
      const [three, two, one] = await product.reviews;
      const other = await shop.products.findByIdentifier(second);
      product.reviews.remove(two, one);
      other.reviews.add(two);
      other.reviews.remove(three);
      shop.products.update(other);
      product.manual = shop.create('Manual', 'New');
    });
    const reviews = Object.fromEntries((await shop.rows('review')).map((row) => [row.stars, row.product]));
    assert.deepEqual(reviews, { 2: second, 3: first });
    assert.deepEqual(
      (await shop.rows('manual')).map((row) => row.text),
      ['New'],
    );
  });

  it('removes a shared entity with the last one that holds it', async () => {
    const tag = shop.create('Tag', 'round');
    const ids = [await store('Wheel'), await store('Ball')];
    for (const id of [...ids, ids[0]]) await change(id, (product) => product.tags.add(tag));
    assert.equal((await shop.rows('product_tags_join')).length, 2);
    await shop.request(async () => shop.products.remove(await shop.products.findByIdentifier(ids[0])));
    assert.equal((await shop.rows('tag')).length, 1);
    await change(ids[1], (product) => product.tags.clear());
    assert.deepEqual(await shop.rows('tag'), []);
  });

  it('sets the owning side from a collection', async () => {
    const id = await store('Wheel');
    const maker = shop.create('Maker', 'Mill');
    await shop.request(async () => {
      maker.products.add(await shop.products.findByIdentifier(id));
      shop.repository('Maker').add(maker);
    });
    await change(id, (product) => product.stock++);
    assert.equal((await shop.rows('product'))[0].maker, shop.manager.identifierOf(maker));
    await shop.request(async () => {
      const [loaded] = await shop.repository('Maker').findAll();
      assert.throws(() => [...loaded.products], { code: 'ENTITY_NOT_LOADED' });
      loaded.products.clear();
      shop.repository('Maker').update(loaded);
    });
    assert.equal((await shop.rows('product'))[0].maker, null);
  });

  it('loads the relations of a list in one statement each', async () => {
    await shop.request(() => {
      for (let index = 0; index < 40; index++) {
        const product = shop.create('Product', `Product ${index}`);
        product.maker.set(shop.create('Maker', `Maker ${index}`));
        product.tags.add(shop.create('Tag', `b${index}`), shop.create('Tag', `a${index}`));
        shop.repository('Maker').add(product.maker.get());
        shop.products.add(product);
      }
    });
    await shop.request(async () => {
      const products = await shop.products.findAll();
      const statements = await statementsOf(async () => {
        for (const product of products) {
          const number = product.name.split(' ')[1];
          assert.equal((await product.maker).name, `Maker ${number}`);
          assert.deepEqual(
            (await product.tags).map((tag) => tag.label),
            [`a${number}`, `b${number}`],
          );
          for (const tag of product.tags) assert.deepEqual(await tag.products, [product]);
        }
      });
      assert.equal(statements.length, 3);
    });
  });

  it('writes, reads and removes a circle of references', async () => {
    const categories = shop.repository('Category');
    await shop.request(() => {
      const circle = ['a', 'b', 'c', 'self'].map((name) => shop.create('Category', name));
      for (const [index, category] of circle.entries()) category.parent = circle[index === 3 ? 3 : (index + 1) % 3];
      for (const category of circle) categories.add(category);
    });
    await shop.request(async () => {
      const first = await categories.findOneBy({ name: 'a' });
      assert.equal(first.parent.parent.parent, first);
      await categories.removeAll();
    });
    assert.deepEqual(await shop.rows('category'), []);
  });

  it('keeps subclasses in one table', async () => {
    const payments = shop.repository('Payment');
    await shop.request(() => {
      payments.add(Object.assign(shop.create('Card'), { amount: 1, number: '4111' }));
      payments.add(Object.assign(shop.create('Transfer'), { amount: 2, number: 'DE1', bank: 'Mill' }));
    });
    assert.deepEqual((await shop.rows('payment')).map((row) => row.dtype).sort(), [
      'acme_shop_card',
      'acme_shop_transfer',
    ]);
    await shop.request(async () => {
      const [card, transfer] = await payments.findBy({}, { amount: 'ASC' });
      assert.deepEqual([card.constructor.name, card.number, transfer.bank], ['Card', '4111', 'Mill']);
      assert.deepEqual(await shop.repository('Card').findAll(), [card]);
      assert.equal(await shop.repository('Card').findByIdentifier(shop.manager.identifierOf(transfer)), null);
    });
  });

  it('keeps subclasses in joined tables', async () => {
    const [parties, people] = [shop.repository('Party'), shop.repository('Person')];
    await shop.request(() => {
      const employer = Object.assign(shop.create('Company'), { name: 'Mill' });
      parties.add(Object.assign(shop.create('Person'), { name: 'Ann', age: 30, employer }));
      parties.add(employer);
    });
    await shop.request(async () => {
      const ann = await people.findOneBy({ 'employer.name': 'Mill', age: 30 });
      assert.deepEqual(await ann.employer.staff, [ann]);
      people.update(Object.assign(ann, { name: 'Anne', age: 31 }));
    });
    assert.equal(await people.countBy({ name: 'Anne', age: 31 }), 1);
    assert.deepEqual([await parties.countAll(), (await shop.rows('person')).length], [2, 1]);
  });

  it('refuses to write over a newer version', async () => {
    const carts = shop.repository('Cart');
    await shop.request(() => carts.add(Object.assign(shop.create('Cart'), { code: 'A1' })));
    const [early, late] = [await carts.findByIdentifier('A1'), await carts.findByIdentifier('A1')];
    await shop.request(() => carts.update(Object.assign(early, { total: 1 })));
    assert.equal(early.version, 2);
    const stale = { code: 'ENTITY_STALE', status: 409 };
    await assert.rejects(
      shop.request(() => carts.update(Object.assign(late, { total: 2 }))),
      stale,
    );
    await assert.rejects(
      shop.request(() => carts.remove(late)),
      stale,
    );
    assert.equal((await shop.rows('cart'))[0].total, 1);
  });

  it('names what cannot be written', async () => {
    await assert.rejects(store('Wheel', { category: shop.create('Category', 'New') }), {
      code: 'ENTITY_NOT_ADDED',
      message: /Product\.category/,
    });
    await assert.rejects(store('Wheel', { stock: 1.5 }), {
      code: 'ENTITY_VALUE',
      message: /Product\.stock/,
      file: /Product\.ts$/,
    });
    await assert.rejects(store('Wheel', { state: undefined }), {
      code: 'ENTITY_VALUE',
      message: /Product\.state has no value/,
    });
    await assert.rejects(store('Wheel', { listedAt: new Date(NaN) }), { status: 400 });
    await assert.rejects(
      shop.request(() => shop.products.add(shop.create('Maker', 'Mill'))),
      { code: 'ENTITY_UNKNOWN' },
    );
    await assert.rejects(
      shop.request(() => shop.products.update(shop.create('Product', 'New'))),
      { code: 'ENTITY_NOT_ADDED' },
    );
  });
});
