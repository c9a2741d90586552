import assert from 'node:assert/strict';
import { beforeEach, it } from 'node:test';
import { describeShop } from '../../support/domain.ts';

await describeShop('large queries', (shop) => {
  const count = (constraintOf) => {
    const query = shop.products.createQuery();
    return query.matching(constraintOf(query)).count();
  };
  const numbers = Array.from({ length: 1100 }, (_, n) => n + 1);

  beforeEach(() =>
    shop.request(() => {
      shop.manager.add(Object.assign(shop.create('Product', '1100'), { stock: 1100 }));
      shop.manager.add(Object.assign(shop.create('Product', '"Ü\\'), { stock: 0 }));
    }),
  );

  it('takes more alternatives than an engine nests', async () => {
    assert.equal(await count((q) => q.logicalOr(numbers.map((n) => q.equals('stock', n)))), 1);
    assert.equal(await count((q) => q.logicalAnd(numbers.map((n) => q.lessThan('stock', n)))), 1);
  });

  it('finds in a long list what it finds in a short one', async () => {
    assert.equal(await count((q) => q.in('stock', numbers)), 1);
    assert.equal(await count((q) => q.in('name', [...numbers.map(String), '"Ü\\'])), 2);
    assert.equal(await count((q) => q.logicalNot(q.in('name', numbers.map(String)))), 1);
  });

  it('takes a backslash at the end of a pattern for an ordinary one', async () => {
    assert.equal(await count((q) => q.like('name', '%\\')), 1);
    assert.equal(await count((q) => q.like('name', '%\\\\')), 1);
  });

  it('answers a long search term, or refuses it with a 400', async () => {
    const outcome = await count((q) => q.like('name', 'a'.repeat(60_000), false)).catch(({ status }) => status);
    assert.ok(outcome === 0 || outcome === 400, String(outcome));
  });
});
