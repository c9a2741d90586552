import type { MillraceError } from '../base/errors/index.ts';
import { isPlainObject, readProperty } from '../base/values/index.ts';
import {
  describeValue,
  entriesOf,
  isCollection,
  isNumeric,
  isScalar,
  isStringable,
  toText,
  type FluidCollection,
} from '../php/index.ts';
import { visible } from './arrows.ts';
import { eelError } from './errors.ts';

export function invalidValue(expectation: string, value: unknown): MillraceError {
  return eelError('EEL_INVALID_VALUE', `Expected ${expectation}, but got ${describeValue(value)}.`);
}

export function asText(value: unknown): string {
  if (value == null || isScalar(value) || isStringable(value)) return toText(value);
  throw invalidValue('text', value);
}

export function asNumber(value: unknown): number {
  if (value == null) return 0;
  if (typeof value === 'boolean' || isNumeric(value)) return Number(value);
  throw invalidValue('a number', value);
}

export function asInteger(value: unknown): number {
  return Math.trunc(asNumber(value)) || 0;
}

export function asCollection(value: unknown): FluidCollection {
  if (isCollection(value)) return value;
  throw invalidValue('a list or map', value);
}

/** What PHP would hold in an array, as opposed to an object that can be iterated. */
export function isArrayLike(value: unknown): value is FluidCollection {
  return Array.isArray(value) || value instanceof Map || isPlainObject(value);
}

/** Strict equality. Lists and maps are equal when they have equal entries in the same order. */
export function isIdentical(left: unknown, right: unknown): boolean {
  if ((left ?? null) === (right ?? null)) return true;
  if (left instanceof Date && right instanceof Date) return left.getTime() === right.getTime();
  if (!isArrayLike(left) || !isArrayLike(right)) return false;
  const [leftEntries, rightEntries] = [entriesOf(left), entriesOf(right)];
  return (
    leftEntries.length === rightEntries.length &&
    leftEntries.every(
      ([key, value], index) => key === rightEntries[index]![0] && isIdentical(value, rightEntries[index]![1]),
    )
  );
}

export function readMember(subject: unknown, key: unknown): unknown {
  if (key === null) return null;
  if (typeof key !== 'string' && !Number.isInteger(key)) throw invalidValue('text or an integer as a key', key);
  return visible(readProperty(subject, String(key), 'expression'));
}
