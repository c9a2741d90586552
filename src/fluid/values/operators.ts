import {
  compare,
  isCollection,
  looseEquals,
  strictEquals,
  toBoolean,
  toFloat,
  toInteger,
  toText,
} from '../../php/index.ts';
import { fluidError } from '../errors.ts';

type Operator = (left: unknown, right: unknown) => number | boolean;

export const OPERATORS = new Map<string, Operator>([
  ['+', (left, right) => toFloat(left) + toFloat(right)],
  ['-', (left, right) => toFloat(left) - toFloat(right)],
  ['*', (left, right) => signedAsInPhp(toFloat(left), toFloat(right), toFloat(left) * toFloat(right))],
  [
    '/',
    (left, right) => toFloat(right) && signedAsInPhp(toFloat(left), toFloat(right), toFloat(left) / toFloat(right)),
  ],
  ['^', (left, right) => toFloat(left) ** toFloat(right)],
  ['%', remainder],
  ['==', looseEquals],
  ['!=', (left, right) => !looseEquals(left, right)],
  ['===', strictEquals],
  ['!==', (left, right) => !strictEquals(left, right)],
  ['<', (left, right) => compare(left, right) < 0],
  ['<=', (left, right) => compare(left, right) <= 0],
  ['>', (left, right) => compare(left, right) > 0],
  ['>=', (left, right) => compare(left, right) >= 0],
  ['&&', (left, right) => toBoolean(left) && toBoolean(right)],
  ['||', (left, right) => toBoolean(left) || toBoolean(right)],
]);

/** Integers have no negative zero. */
function signedAsInPhp(left: number, right: number, result: number): number {
  return Number.isInteger(left) && Number.isInteger(right) ? result + 0 : result;
}

function remainder(left: unknown, right: unknown): number {
  const divisor = toInteger(right);
  if (divisor === 0) throw fluidError('FLUID_INVALID_VALUE', 'A division by zero has no remainder.');
  return (toInteger(left) % divisor) + 0;
}

export const CASTS = new Map<unknown, (value: unknown) => unknown>([
  ['integer', toInteger],
  ['float', toFloat],
  ['boolean', toBoolean],
  ['string', toText],
  ['array', toCollection],
  ['DateTime', toDate],
]);

export function cast(value: unknown, type: unknown): unknown {
  const convert = CASTS.get(type);
  if (convert) return convert(value);
  throw fluidError('FLUID_INVALID_VALUE', `Nothing can be cast to "${toText(type)}".`, {
    hint: `The types are ${[...CASTS.keys()].join(', ')}.`,
  });
}

function toCollection(value: unknown): unknown {
  if (isCollection(value)) return value;
  if (typeof value === 'string' && value.indexOf(',') > 0) return value.split(',').map((item) => item.trim());
  return typeof value === 'boolean' ? [] : [value];
}

function toDate(value: unknown): Date {
  if (value instanceof Date) return value;
  const text = toText(value);
  const date = text === 'now' ? new Date() : new Date(/^-?[\d.]+$/.test(text) ? toInteger(text) * 1000 : text);
  if (Number.isNaN(date.getTime())) throw fluidError('FLUID_INVALID_VALUE', `"${text}" is not a date.`);
  return date;
}
