import assert from 'node:assert/strict';
import { test } from 'node:test';
import { COMPARATORS } from './comparisons.ts';
import { conditionValueAt } from './condition-values.ts';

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
    [{}, '==', null, false],
    [new Set(), '==', true, true],
    [[], '==', false, true],
    [NaN, '>', 100, true],
    [NaN, '==', false, true],
    ['\u00a0500', '==', 500, true],
    ['-9007199254740993', '==', '-9007199254740992', false],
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
  assert.equal(conditionValueAt(order, ['items', 'first', 'fragile']), true);
  assert.equal(conditionValueAt(order, ['items', 'second', 'fragile']), null);
  assert.equal(conditionValueAt(order, ['cancel']), null);
});
