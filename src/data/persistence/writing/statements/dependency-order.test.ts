import assert from 'node:assert/strict';
import { it } from 'node:test';
import { inDependencyOrder } from './dependency-order.ts';

it('orders an item after more dependencies than a call takes arguments', () => {
  const parts = Array.from({ length: 200_000 }, (_, index) => index + 1);
  const ordered = inDependencyOrder([0], (item) => (item === 0 ? parts : []));
  assert.deepEqual([ordered.length, ordered.at(-1)], [200_001, 0]);
});
