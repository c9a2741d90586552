import assert from 'node:assert/strict';
import { it } from 'node:test';
import { StatementCache } from './statement-cache.ts';

it('disposes of the oldest statements once their SQL is too long in sum', () => {
  const disposed = [];
  const cache = new StatementCache(160, (statement) => disposed.push(statement));
  for (let n = 0; n < 18; n++) cache.add(String(n).padEnd(10), n);
  assert.deepEqual(disposed, [0, 1]);
  assert.equal(cache.get('2'.padEnd(10)), 2);
});

it('keeps no statement that would fill much of it, and no more than 256', () => {
  const cache = new StatementCache(16_000);
  for (let n = 0; n < 257; n++) cache.add(String(n), n);
  assert.equal(cache.add('x'.repeat(1001), 'huge'), false);
  assert.deepEqual([cache.get('0'), cache.get('1')], [undefined, 1]);
});
