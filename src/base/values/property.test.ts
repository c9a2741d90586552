import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readProperty } from './property.ts';

const ACCESSES = ['template', 'condition', 'expression', 'getter', 'own'] as const;
const _ = undefined;

class Car {
  name = 'field';
  prototype = true;
  isSold = false;
  color: string | undefined = undefined;
  get wheels() {
    return 4;
  }
  getName() {
    return 'method';
  }
  getColor() {
    return 'red';
  }
  getPrice(currency?: string) {
    return currency ?? 9;
  }
  hasRoof() {
    return true;
  }
  scrap() {
    assert.fail('scrap() was called');
  }
}

test('the kinds of access differ as they are meant to', () => {
  const car = new Car();
  const pending = Promise.resolve(1);
  const cases: [subject: unknown, name: string, expected: unknown[]][] = [
    [car, 'name', ['method', 'field', 'field', 'method', 'field']],
    [car, 'color', ['red', _, _, 'red', _]],
    [car, 'wheels', [4, 4, 4, _, _]],
    [car, 'roof', [true, true, _, true, _]],
    [car, 'hasRoof', [_, true, car.hasRoof, _, _]],
    [car, 'sold', [false, false, _, _, _]],
    [car, 'price', [_, 9, _, 9, _]],
    [car, 'scrap', [_, _, car.scrap, _, _]],
    [car, 'prototype', [_, true, _, _, true]],
    [{ prototype: 1 }, 'prototype', [1, 1, 1, _, 1]],
    [{ pending }, 'pending', [pending, pending, pending, _, pending]],
    [['a'], '0', ['a', 'a', 'a', _, 'a']],
    [['a'], 'length', [_, 1, _, _, _]],
    [Object.assign(['a'], { total: 7 }), 'total', [7, 7, 7, _, 7]],
    [new Map([['size', 'XL']]), 'size', ['XL', 'XL', 'XL', _, _]],
    [new Map([[7, 'seven']]), '7', ['seven', _, 'seven', _, _]],
    [new Date(5000), 'timestamp', [5, _, 5, _, _]],
    ['text', 'length', [_, _, _, _, _]],
  ];
  for (const [subject, name, expected] of cases) {
    const actual = ACCESSES.map((access) => readProperty(subject, name, access));
    assert.deepEqual(actual, expected, name);
  }
});

test('no access leads to a class or a prototype', () => {
  for (const access of ACCESSES) {
    for (const subject of [new Car(), {}, [], new Map(), new Date(), Car]) {
      for (const name of ['__proto__', 'constructor']) assert.equal(readProperty(subject, name, access), undefined);
    }
  }
});
