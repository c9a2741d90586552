import { compare, isCollection, isNumeric, roundHalfUp, valuesOf } from '../../php/index.ts';
import { eelError } from '../errors.ts';
import { asInteger, asNumber } from '../values.ts';
import { defineHelper } from './define-helper.ts';

const CONSTANTS = ['E', 'LN2', 'LN10', 'LOG2E', 'LOG10E', 'PI', 'SQRT1_2', 'SQRT2'] as const;
const FUNCTIONS =
  'acos acosh asin asinh atan atanh cbrt ceil cos cosh exp expm1 floor log log1p log10 log2 sin sinh sqrt tan tanh'.split(
    ' ',
  ) as 'sin'[];

const numberOrNaN = (value: unknown): number => (isNumeric(value) ? Number(value) : NaN);

export const mathHelper = defineHelper('Math', {
  ...Object.fromEntries(CONSTANTS.map((name) => [name, Math[name]])),
  ...Object.fromEntries(CONSTANTS.map((name) => [`get${name}`, () => Math[name]])),
  ...Object.fromEntries(FUNCTIONS.map((name) => [name, (value: unknown) => Math[name](asNumber(value))])),
  abs: (value: unknown = NaN) => Math.abs(numberOrNaN(value ?? 0)),
  sign: (value: unknown) => Math.sign(numberOrNaN(value)),
  trunc: (value: unknown) => Math.trunc(numberOrNaN(value)) + 0,
  round: (value: unknown, precision: unknown = 0) =>
    Number.isInteger(precision ?? 0) ? roundHalfUp(numberOrNaN(value), asInteger(precision)) : NaN,
  atan2: (y: unknown, x: unknown) => Math.atan2(asNumber(y), asNumber(x)),
  pow: (base: unknown, exponent: unknown) => asNumber(base) ** asNumber(exponent),
  hypot: (x: unknown, y: unknown, ...others: unknown[]) => Math.hypot(...[x, y, ...others].map(asNumber)),
  max: (...values: unknown[]) => extreme(values, 1),
  min: (...values: unknown[]) => extreme(values, -1),
  isFinite: (value: unknown) => Number.isFinite(numberOrNaN(value)),
  isInfinite: (value: unknown) => Math.abs(numberOrNaN(value)) === Infinity,
  isNaN: (value: unknown) => Number.isNaN(numberOrNaN(value)),
  random: () => Math.random(),
  randomInt: (min: unknown, max: unknown) =>
    asInteger(min) + Math.floor(Math.random() * (asInteger(max) - asInteger(min) + 1)),
});

/** Of several values, or of one list. */
function extreme(values: readonly unknown[], direction: 1 | -1): unknown {
  if (values.length === 0) return -direction * Infinity;
  const candidates = values.length === 1 && isCollection(values[0]) ? valuesOf(values[0]) : values;
  if (candidates.length === 0) throw eelError('EEL_INVALID_VALUE', 'An empty list has no largest or smallest value.');
  return candidates.reduce((best, value) => (compare(value, best) * direction > 0 ? value : best));
}
