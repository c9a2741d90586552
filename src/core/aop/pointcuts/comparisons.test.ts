import assert from 'node:assert/strict';
import { test } from 'node:test';
import { COMPARATORS, valueAt } from './comparisons.ts';

test('values compare as in PHP', () => {
  const role = { toString: () => 'Acme:Editor' };
  const cases = [
    ['42', '==', 42, true],
    ['42', '===', 42, false],
    ['1e1', '==', '10', true],
    ['abc', '==', 0, false],
    ['', '==', 0, false],
    [null, '==', false, true],
    [null, '==', '', true],
    [null, '==', '0', false],
    [undefined, '===', null, true],
    ['0', '==', false, true],
    ['yes', '==', true, true],
    ['9', '<', '10', true],
    ['abc', '>', 100, true],
    [null, '<', 5, true],
    ['9007199254740993', '==', '9007199254740992', false],
    [new Date(1), '<', new Date(2), true],
    [{}, '==', {}, false],
    [[1, '2'], '==', ['1', 2], true],
    ['2', 'in', [1, 2], true],
    [new Set([role]), 'contains', 'Acme:Editor', true],
    [null, 'contains', 'a', false],
    [['a', 'b'], 'matches', ['c', 'b'], true],
    [['a'], 'matches', ['c'], false],
  ];
  for (const [left, operator, right, expected] of cases) {
    assert.equal(COMPARATORS[operator](left, right), expected, JSON.stringify([left, operator, right]));
  }
});

test('a path follows properties, maps and getters, and calls nothing else', () => {
  const order = { getItems: () => new Map([['first', { isFragile: () => true }]]), cancel: assert.fail };
  assert.equal(valueAt(order, ['items', 'first', 'fragile']), true);
  assert.equal(valueAt(order, ['items', 'second', 'fragile']), null);
  assert.equal(valueAt(order, ['cancel']), null);
});
