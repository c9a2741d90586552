// Conditions in policies were written for PHP, so they compare as PHP does.
import { isObject, isPlainObject, upperFirst, type Dictionary } from '../../../base/values/index.ts';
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

/** Follows properties, the keys of maps, and `getX()`, `isX()` and `hasX()`. Where the path ends early, it gives null. */
export function valueAt(subject: unknown, path: readonly string[]): unknown {
  let value = subject;
  for (const key of path) value = typeof value === 'object' && value !== null ? propertyOf(value, key) : null;
  return value ?? null;
}

function propertyOf(owner: object, key: string): unknown {
  if (owner instanceof Map) return owner.get(key);
  const members = owner as Dictionary;
  if (key in owner && typeof members[key] !== 'function') return members[key];
  const getters = ['get', 'is', 'has'].map((verb) => members[verb + upperFirst(key)]);
  if (/^(?:is|has)[A-Z]/.test(key)) getters.push(members[key]);
  const getter = getters.find((each) => typeof each === 'function');
  return getter ? getter.call(owner) : getters.slice(1).find((flag) => typeof flag === 'boolean');
}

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

/** Negative, zero or positive, and NaN for values that have no order. */
function order(left: unknown, right: unknown): number {
  if (left == null && typeof right === 'string') return order('', right);
  if (right == null && typeof left === 'string') return order(left, '');
  if (left == null || right == null || typeof left === 'boolean' || typeof right === 'boolean') {
    return Number(isTruthy(left)) - Number(isTruthy(right));
  }
  if (left instanceof Date && right instanceof Date) return left.getTime() - right.getTime();
  if (isObject(left) && isObject(right)) return left === right ? 0 : NaN;
  if (Array.isArray(left) || Array.isArray(right)) return Array.isArray(left) ? 1 : -1;
  const [first, second] = [left, right].map((value) => (isObject(value) ? textOf(value) : value));
  if (first === undefined || second === undefined) return NaN;
  const [a, b] =
    isNumeric(first) && isNumeric(second) ? [numberOf(first), numberOf(second)] : [`${first}`, `${second}`];
  return a < b ? -1 : a > b ? 1 : 0;
}

/** An object with a `toString` of its own, such as a role, compares as that text. */
function textOf(value: object): string | undefined {
  return typeof value.toString === 'function' && value.toString !== Object.prototype.toString ? `${value}` : undefined;
}

function isTruthy(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value) && value !== '0';
}

function isNumeric(value: unknown): boolean {
  if (typeof value === 'string') return /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(value.trim());
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value));
}

/** Long identifiers stay exact. */
function numberOf(value: unknown): number | bigint {
  if (typeof value === 'string') return /^\d{16,40}$/.test(value) ? BigInt(value) : Number(value);
  return value as number | bigint;
}
