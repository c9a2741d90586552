import { Decimal } from '../../../../base/values/index.ts';
import type { ColumnDefinition } from '../entity-definition.ts';
import type { Conversion, Misfit, Operand, Storage } from './conversion.ts';

type Range = readonly [minimum: Decimal, maximum: Decimal];

/** As many digits as survive the way through a float, whichever they are. */
const FLOAT_DIGITS = 15;
/** Noise fills the digits of a float, and stays far below the last decimal place of an amount. */
const NOISE = { leastDigits: 11, placesBelow: 5 };
const RANGES = { smallint: rangeOf(16n), integer: rangeOf(32n), bigint: rangeOf(64n) };

export function integerConversion(definition: ColumnDefinition, { hasLooseNumbers }: Storage): Conversion {
  const range = RANGES[definition.type as keyof typeof RANGES];
  const isBig = definition.type === 'bigint';
  const held = hasLooseNumbers ? RANGES.bigint : range;
  const wholeOf = (value: unknown): Decimal | undefined => {
    const number = Decimal.from(value);
    return number?.scale === 0 ? number : undefined;
  };
  // No driver's numbers hold 64 bits.
  const bindable = ({ units }: Decimal): string | number =>
    !isBig && Number.isSafeInteger(Number(units)) ? Number(units) : String(units);
  return {
    decode: readerFor(definition, isBig ? (stored) => BigInt(stored as string) : Number),
    encode(value) {
      if (Number.isSafeInteger(value)) return isBig ? String(value) : (value as number) + 0;
      const number = wholeOf(value);
      return number && bindable(number);
    },
    misfitOf(value) {
      if (Number.isInteger(value) && Math.abs(value as number) < 2 ** 15) return undefined;
      const number = wholeOf(value);
      if (number === undefined) return { kind: 'scale', maximum: 0 };
      return rangeMisfit(number, range, 0, !isBig && Number.isSafeInteger(Number(number.units)));
    },
    operandOf(value) {
      const nearest = nearestTo(value, held, 0);
      return nearest && { value: bindable(nearest.number), side: nearest.side };
    },
  };
}

export function floatConversion(definition: ColumnDefinition): Conversion {
  const encode = (value: unknown): number | undefined => {
    const number = typeof value === 'number' ? value : Number(Decimal.from(value)?.toString());
    return Number.isFinite(number) ? number + 0 : undefined;
  };
  return {
    decode: readerFor(definition, Number),
    encode,
    misfitOf(value) {
      if (typeof value === 'number' || Decimal.from(value)?.fitsNumber()) return undefined;
      return Decimal.from(value) ? { kind: 'digits', maximum: FLOAT_DIGITS } : { kind: 'notation' };
    },
    operandOf: (value) => nearestFloatTo(value),
  };
}

export function decimalConversion(definition: ColumnDefinition, { hasLooseNumbers }: Storage): Conversion {
  const { precision = 10, scale = 0 } = definition;
  const maximum = Decimal.of(10n ** BigInt(precision) - 1n, scale);
  const range = [maximum.negated(), maximum] as const;
  const decimalOf = (value: unknown): Decimal | undefined => {
    const number = Decimal.from(value);
    return number === undefined || number.scale <= scale ? number : (withoutNoise(number, scale) ?? number);
  };
  const textOf = (stored: unknown): unknown => {
    if (typeof stored !== 'number') return stored;
    const number = Decimal.from(stored);
    return number && number.scale <= scale ? number.toString(scale) : stored.toFixed(scale);
  };
  const read = readerFor(definition, (text) => text);
  return {
    decode: (stored) => read(read === Number ? stored : textOf(stored)),
    encode(value) {
      const number = decimalOf(value);
      // SQLite's own reading of a text may miss the nearest float.
      return hasLooseNumbers && number?.fitsNumber() ? Number(number.toString()) : number?.toString(scale);
    },
    misfitOf(value) {
      const number = decimalOf(value);
      if (number === undefined) return { kind: 'notation' };
      if (number.scale > scale) return { kind: 'scale', maximum: scale };
      const isCut = hasLooseNumbers && !number.fitsNumber();
      return (
        rangeMisfit(number, range, scale, !isCut) ?? (isCut ? { kind: 'digits', maximum: FLOAT_DIGITS } : undefined)
      );
    },
    operandOf(value) {
      const given = decimalOf(value)?.toString() ?? value;
      if (hasLooseNumbers) return nearestFloatTo(given);
      const nearest = nearestTo(given, range, scale);
      return nearest && { value: nearest.number.toString(scale), side: nearest.side };
    },
  };
}

/** A field keeps its own type, whichever column holds it. */
export function readerFor({ holds, asNumber }: ColumnDefinition, usual: Conversion['decode']): Conversion['decode'] {
  switch (asNumber ? 'number' : holds?.scalar) {
    case 'number':
      return Number;
    case 'string':
      return String;
    case 'bigint':
      return (stored) => Decimal.from(stored)?.truncated(0).units ?? stored;
    default:
      return usual;
  }
}

/** The amount that a float stands for, if its further places are noise, as in `0.1 + 0.2` or `100.1 - 100`. */
function withoutNoise(number: Decimal, scale: number): Decimal | undefined {
  if (!number.fitsNumber()) return undefined;
  const float = Number(number.toString());
  const rounded = Decimal.from(float.toPrecision(FLOAT_DIGITS))!;
  if (rounded.scale <= scale) return rounded;
  // A difference has the noise of the larger numbers from which it was taken.
  const nearest = float.toFixed(Math.min(scale, 100));
  const isNear = Math.abs(float - Number(nearest)) < 10 ** -(scale + NOISE.placesBelow);
  return isNear && String(number.units).replace('-', '').length >= NOISE.leastDigits
    ? Decimal.from(nearest)
    : undefined;
}

function rangeOf(bits: bigint): Range {
  return [Decimal.of(-(2n ** (bits - 1n))), Decimal.of(2n ** (bits - 1n) - 1n)];
}

function rangeMisfit(number: Decimal, range: Range, scale: number, isLeftToEngine: boolean): Misfit | undefined {
  const [minimum, maximum] = range;
  if (number.compare(minimum) >= 0 && number.compare(maximum) <= 0) return undefined;
  return { kind: 'range', minimum: minimum.toString(scale), maximum: maximum.toString(scale), isLeftToEngine };
}

function nearestTo(
  value: unknown,
  [minimum, maximum]: Range,
  scale: number,
): { number: Decimal; side: Operand['side'] } | undefined {
  if (value === Infinity) return { number: maximum, side: 1 };
  if (value === -Infinity) return { number: minimum, side: -1 };
  const given = Decimal.from(value);
  if (given === undefined) return undefined;
  const number = given.compare(minimum) < 0 ? minimum : given.compare(maximum) > 0 ? maximum : given.truncated(scale);
  return { number, side: given.compare(number) };
}

function nearestFloatTo(value: unknown): Operand | undefined {
  const given = Decimal.from(value);
  const number = typeof value === 'number' ? value : Number(given?.toString());
  if (Number.isNaN(number)) return undefined;
  if (Number.isFinite(number)) return { value: number + 0, side: given!.compare(Decimal.from(number)!) };
  return number > 0 ? { value: Number.MAX_VALUE, side: 1 } : { value: -Number.MAX_VALUE, side: -1 };
}
