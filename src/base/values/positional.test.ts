import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { fromOrderedEntries } from './key-order.ts';
import { sortByPosition } from './positional.ts';

const keysOf = (items) => sortByPosition(items).map(([key]) => key);

test('a numeric key is the position of an item that has none', () => {
  assert.deepEqual(keysOf({ a: { position: 15 }, 20: 'x', 10: 'y', b: {} }), ['b', '10', 'a', '20']);
});

test('integer keys that tie stay in the order in which they were written', () => {
  assert.deepEqual(
    keysOf(
      fromOrderedEntries([
        ['9', { position: 1 }],
        ['3', { position: 1 }],
      ]),
    ),
    ['9', '3'],
  );
});

test('an error names the place and the nearest key', () => {
  const items = { routing: {}, mine: { position: 'after rooting' } };
  assert.throws(() => sortByPosition(items, { originOf: (key) => ({ file: `${key}.yaml`, line: 4 }) }), {
    code: 'POSITION_INVALID',
    file: 'mine.yaml',
    line: 4,
    hint: 'Did you mean "routing"?',
  });
});

test('every item comes once, and on the side of its anchor that it asked for', () => {
  const choices = fc.array(fc.tuple(fc.constantFrom('start', 'end', 'before', 'after', 7), fc.nat(), fc.nat(3)));
  const property = fc.property(choices, (drawn) => {
    const positions = drawn.map(([side, anchor, weight], index) => {
      if (side !== 'before' && side !== 'after') return side;
      return index === 0 ? 0 : `${side} k${anchor % index} ${weight}`;
    });
    const keys = keysOf(Object.fromEntries(positions.map((position, index) => [`k${index}`, { position }])));
    assert.equal(new Set(keys).size, drawn.length);
    positions.forEach((position, index) => {
      const [side, anchor] = String(position).split(' ');
      if (anchor) assert.equal(keys.indexOf(`k${index}`) < keys.indexOf(anchor), side === 'before');
    });
  });
  fc.assert(property, { seed: 1 });
});
