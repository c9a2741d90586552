import { phpError } from '../errors.ts';
import { isCollection, sizeOf } from './collections.ts';

const NUMBER = String.raw`^[ \t\n\r\v\f]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const LEADING_NUMBER = new RegExp(NUMBER);
const WHOLE_NUMBER = new RegExp(String.raw`${NUMBER}[ \t\n\r\v\f]*$`);
const PRINTED_DIGITS = 14;

export function isScalar(value: unknown): value is string | number | boolean | bigint {
  const type = typeof value;
  return type === 'string' || type === 'number' || type === 'boolean' || type === 'bigint';
}

/** An object with a `toString` method of its own making. */
export function isStringable(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Date) return false;
  return typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
}

export function isNumeric(value: unknown): boolean {
  return typeof value === 'string' ? WHOLE_NUMBER.test(value) : typeof value === 'number' || typeof value === 'bigint';
}

/** A value as PHP prints it: null and false are empty, true is 1, and a fraction has 14 significant digits. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return numberToText(value);
  if (value == null || value === false) return '';
  if (value === true) return '1';
  if (typeof value === 'bigint' || isStringable(value)) return String(value.toString());
  if (value instanceof Date) return value.toJSON() ?? '';
  throw phpError('FLUID_INVALID_VALUE', `The value is ${describeValue(value)}, which cannot be printed.`, {
    hint: isCollection(value) ? 'Use f:for, f:join or f:format.json.' : 'Print a property, or add a toString method.',
  });
}

function numberToText(value: number): string {
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? '-0' : String(value);
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 63) return String(BigInt(value));
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NAN' : value > 0 ? 'INF' : '-INF';
  const [mantissa, exponent] = value.toExponential(PRINTED_DIGITS - 1).split('e') as [string, string];
  if (Number(exponent) >= -4 && Number(exponent) < PRINTED_DIGITS) return String(Number(`${mantissa}e${exponent}`));
  return `${mantissa.replace(/(?<=\d)0+$/, '')}E${exponent}`;
}

/** PHP's `(bool)`: `''`, `'0'`, zero, null and an empty collection are false. */
export function toBoolean(value: unknown): boolean {
  if (typeof value === 'string') return value !== '' && value !== '0';
  if (typeof value === 'number') return value !== 0;
  if (typeof value !== 'object' || value === null) return Boolean(value);
  // Counting an iterator would use it up.
  return !isCollection(value) || typeof (value as Partial<Iterator<unknown>>).next === 'function' || sizeOf(value) > 0;
}

/** PHP's `(float)`: a text counts as far as it is a number. */
export function toFloat(value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return Number(LEADING_NUMBER.exec(value)?.[0] ?? 0);
  return Number(typeof value === 'bigint' ? value : toBoolean(value));
}

export function toInteger(value: unknown): number {
  const number = toFloat(value);
  return Number.isFinite(number) ? Math.trunc(number) + 0 : 0;
}

/** For error messages: "a string", "an instance of Post". */
export function describeValue(value: unknown): string {
  if (value == null) return 'null';
  if (typeof value !== 'object') return `a ${typeof value}`;
  return isCollection(value) ? 'a collection' : `an instance of ${value.constructor?.name}`;
}
