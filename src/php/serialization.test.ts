import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { serializePhp, unserializePhp } from './serialization.ts';

it('writes what PHP writes', () => {
  assert.equal(serializePhp({ a: ['ü', 1.5], 7: true }), 'a:2:{i:7;b:1;s:1:"a";a:2:{i:0;s:2:"ü";i:1;d:1.5;}}');
});

it('reads what it wrote', () => {
  const isStable = (value) => serializePhp(unserializePhp(serializePhp(value))) === serializePhp(value);
  fc.assert(fc.property(fc.jsonValue({ maxDepth: 4, stringUnit: 'grapheme' }), isStable), { seed: 1, numRuns: 300 });
});

it('refuses objects, wrong lengths and deep nesting', () => {
  for (const text of ['O:8:"stdClass":0:{}', 's:9:"a";', 'a:999999999:{', 'a:1:{i:0;'.repeat(100), '']) {
    assert.throws(() => unserializePhp(text), /not a serialised PHP array/);
  }
});
