// Conditions in policies were written for PHP, so they compare as PHP does.
import { isObject, isPlainObject } from '../../../base/values/index.ts';
import { compare, isNumeric, isStringable } from '../../../php/index.ts';
import type { Operator } from './pointcut-tree.ts';

export const COMPARATORS: Readonly<Record<Operator, (left: unknown, right: unknown) => boolean>> = {
  '===': isIdentical,
  '!==': (left, right) => !isIdentical(left, right),
  '==': isEqual,
  '!=': (left, right) => !isEqual(left, right),
  '<': (left, right) => order(left, right) < 0,
  '<=': (left, right) => order(left, right) <= 0,
  '>': (left, right) => order(left, right) > 0,
  '>=': (left, right) => order(left, right) >= 0,
  in: (item, list) => contains(list, item),
  contains,
  matches: (left, right) => itemsOf(left).some((item) => contains(right, item)),
};

function contains(list: unknown, item: unknown): boolean {
  return itemsOf(list).some((each) => isEqual(each, item));
}

function itemsOf(list: unknown): unknown[] {
  if (list instanceof Map) return [...list.values()];
  if (isPlainObject(list)) return Object.values(list);
  if (list == null) return [];
  // A single value counts as a list of one, so that passing it bare doesn't slip past a condition.
  return isObject(list) && Symbol.iterator in list ? [...(list as Iterable<unknown>)] : [list];
}

function isIdentical(left: unknown, right: unknown): boolean {
  if (!Array.isArray(left) || !Array.isArray(right)) return (left ?? null) === (right ?? null);
  return left.length === right.length && left.every((item, index) => isIdentical(item, right[index]));
}

function isEqual(left: unknown, right: unknown): boolean {
  if (!Array.isArray(left) || !Array.isArray(right)) return left === right || order(left, right) === 0;
  return left.length === right.length && left.every((item, index) => isEqual(item, right[index]));
}

/** PHP's `<=>`, but NaN for objects that are not the same: a condition never looks into them to compare them. */
function order(left: unknown, right: unknown): number {
  if (isNullOrBoolean(left) || isNullOrBoolean(right)) return compare(truthOf(left), truthOf(right));
  if (left instanceof Date && right instanceof Date) return left.getTime() - right.getTime();
  if (isObject(left) && isObject(right)) return left === right ? 0 : NaN;
  if (Array.isArray(left) || Array.isArray(right)) return Array.isArray(left) ? 1 : -1;
  const [first, second] = [scalarOf(left), scalarOf(right)];
  if (first === undefined || second === undefined) return NaN;
  const numbers = [trimmed(first), trimmed(second)] as const;
  return numbers.every(isNumeric) ? compare(...numbers) : compare(String(first), String(second));
}

function isNullOrBoolean(value: unknown): boolean {
  return value == null || typeof value === 'boolean';
}

/** An object is there even if it is empty, and NaN is false, as they are to the guarded code. */
function truthOf(value: unknown): unknown {
  if (Number.isNaN(value)) return false;
  return isObject(value) && !Array.isArray(value) ? true : value;
}

/** A role or another object with a text compares as that. So does NaN, or it would slip past `amount > 100`. */
function scalarOf(value: unknown): unknown {
  if (value instanceof Date || isStringable(value) || Number.isNaN(value)) return `${value}`;
  return isObject(value) ? undefined : value;
}

/** JavaScript skips more kinds of white space around a number than PHP. */
function trimmed(value: unknown): unknown {
  return typeof value === 'string' ? value.trim() : value;
}
