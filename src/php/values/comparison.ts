import { entriesOf, isCollection, type FluidCollection } from './collections.ts';
import { isNumeric, isStringable, toBoolean, toText } from './conversion.ts';

/** PHP 8's `<=>`, but NaN for values that have no order. */
export function compare(left: unknown, right: unknown): number {
  if (typeof left === 'number' && typeof right === 'number') return order(left, right);
  if (left == null && typeof right === 'string') return compareTexts('', right);
  if (right == null && typeof left === 'string') return compareTexts(left, '');
  if (left == null || right == null || typeof left === 'boolean' || typeof right === 'boolean') {
    return Number(toBoolean(left)) - Number(toBoolean(right));
  }
  if (typeof left === 'object' || typeof right === 'object') return compareObjects(left, right);
  if (isNumeric(left) && isNumeric(right)) return order(exactNumber(left), exactNumber(right));
  return compareTexts(toText(left), toText(right));
}

/** PHP's `==`, except that two instances are equal only if they are the same, or dates of the same time. */
export function looseEquals(left: unknown, right: unknown): boolean {
  return left === right || compare(left, right) === 0;
}

/** PHP's `===`, for which collections are values. */
export function strictEquals(left: unknown, right: unknown): boolean {
  if (left === right || (left == null && right == null)) return true;
  if (!isCollection(left) || !isCollection(right)) return false;
  const [ours, theirs] = [entriesOf(left), entriesOf(right)];
  return (
    ours.length === theirs.length &&
    ours.every(([key, value], index) => key === theirs[index]![0] && strictEquals(value, theirs[index]![1]))
  );
}

function order(left: number | bigint, right: number | bigint): number {
  return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
}

/** Long identifiers in digits must not be equal because they round to the same number. */
function exactNumber(value: unknown): number | bigint {
  if (typeof value !== 'string') return value as number | bigint;
  return /^-?\d{16,40}$/.test(value) ? BigInt(value) : Number(value);
}

/** By code point, as PHP's bytes sort. */
function compareTexts(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return order(left.codePointAt(index) ?? -1, right.codePointAt(index) ?? -1);
}

function compareObjects(left: {}, right: {}): number {
  if (left === right) return 0;
  if (left instanceof Date && right instanceof Date) return order(left.getTime(), right.getTime());
  if (typeof left === 'string' && isStringable(right)) return compare(left, toText(right));
  if (typeof right === 'string' && isStringable(left)) return compare(toText(left), right);
  if (isCollection(left) && isCollection(right)) return compareCollections(left, right);
  return typeof left !== 'object' ? -1 : typeof right !== 'object' ? 1 : NaN;
}

function compareCollections(left: FluidCollection, right: FluidCollection): number {
  const [ours, theirs] = [entriesOf(left), new Map(entriesOf(right))];
  if (ours.length !== theirs.size) return order(ours.length, theirs.size);
  for (const [key, value] of ours) {
    const result = theirs.has(key) ? compare(value, theirs.get(key)) : NaN;
    if (result !== 0) return result;
  }
  return 0;
}
