import { collectionFrom, compare, entriesOf } from '../php/index.ts';
import { eelError } from './errors.ts';
import type { BinaryOperator } from './nodes.ts';
import { asInteger, asNumber, asText, isArrayLike, isIdentical } from './values.ts';

export const operators: Readonly<Record<BinaryOperator, (left: unknown, right: unknown) => unknown>> = {
  '==': isIdentical,
  '!=': (left, right) => !isIdentical(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(right, left) < 0,
  '>=': (left, right) => compare(right, left) <= 0,
  '+': add,
  '-': (left, right) => asNumber(left) - asNumber(right),
  '*': (left, right) => asNumber(left) * asNumber(right) + 0,
  '/': (left, right) => asNumber(left) / divisor(asNumber(right)) + 0,
  '%': (left, right) => (asInteger(left) % divisor(asInteger(right))) + 0,
};

function add(left: unknown, right: unknown): unknown {
  if (typeof left === 'string' || typeof right === 'string') return asText(left) + asText(right);
  if (!isArrayLike(left) || !isArrayLike(right)) return asNumber(left) + asNumber(right);
  const own = new Map(entriesOf(left));
  return collectionFrom([...own, ...entriesOf(right).filter(([key]) => !own.has(key))]);
}

function divisor(number: number): number {
  if (number === 0) throw eelError('EEL_INVALID_VALUE', 'The expression divides by zero.');
  return number;
}
