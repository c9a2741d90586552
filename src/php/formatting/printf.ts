import { phpError } from '../errors.ts';
import { toFloat, toInteger, toText } from '../values/conversion.ts';
import { fixedDigits } from './number.ts';

const DIRECTIVE = /%(?:(\d+)\$)?((?:[-+ 0]|'.)*)(\*|\d*)(?:\.(\*|\d*))?l?(.?)/gs;
const MAX_WIDTH = 1_000_000;
const MAX_PRECISION = 53;
const RADIXES: Readonly<Record<string, number>> = { u: 10, x: 16, X: 16, o: 8, b: 2 };
const encoder = new TextEncoder();

/** PHP's `vsprintf()`. Widths and precisions count the bytes of UTF-8, but no character is cut in two. */
export function sprintf(format: string, values: readonly unknown[]): string {
  let next = 0;
  const valueAt = (index: number): unknown => {
    if (index >= 0 && index < values.length) return values[index];
    throw invalid(`The format needs value number ${index + 1}, but ${values.length} are given.`);
  };
  const size = (written: string): number => toInteger(written === '*' ? valueAt(next++) : written);
  return format.replace(
    DIRECTIVE,
    (_, position: string | undefined, flagList: string, width: string, precision: string | undefined, type: string) => {
      if (type === '%') return '%';
      const flags: string[] = flagList.match(/'.|./gs) ?? [];
      const [columns, digits] = [size(width), precision === undefined ? undefined : size(precision)];
      if (columns > MAX_WIDTH || (digits ?? 0) < 0)
        throw invalid('A width or precision of the format is out of range.');
      const text = convert(valueAt(position === undefined ? next++ : Number(position) - 1), type, digits);
      const isSigned = 'deEfFgGhH'.includes(type);
      const signed = isSigned && flags.includes('+') && !text.startsWith('-') ? `+${text}` : text;
      const filler = flags.findLast((flag) => flag !== '-' && flag !== '+')?.at(-1) ?? ' ';
      const padding = (character: string): string =>
        character.repeat(type === 'c' ? 0 : Math.max(0, columns - encoder.encode(signed).length));
      if (flags.includes('-')) return signed + padding(filler === '0' && 'du'.includes(type) ? ' ' : filler);
      return isSigned && filler === '0'
        ? signed.replace(/^[-+]?/, (sign) => sign + padding('0'))
        : padding(filler) + signed;
    },
  );
}

function convert(value: unknown, type: string, precision: number | undefined): string {
  if (type === 's') return precision === undefined ? toText(value) : cut(toText(value), precision);
  if (type === 'd') return String(integerOf(value));
  if (type === 'c') return String.fromCharCode(toInteger(value) & 255);
  if (Object.hasOwn(RADIXES, type)) {
    const digits = BigInt.asUintN(64, integerOf(value)).toString(RADIXES[type]);
    return type === 'X' ? digits.toUpperCase() : digits;
  }
  if (!/[efgh]/i.test(type))
    throw invalid(type === '' ? 'The format ends in a lone %.' : `The format has no type "${type}".`);
  const number = toFloat(value);
  if (!Number.isFinite(number)) return toText(number);
  const digits = Math.min(precision ?? 6, MAX_PRECISION);
  if (/f/i.test(type)) return (number < 0 ? '-' : '') + fixedDigits(number, digits);
  const text = /e/i.test(type) ? number.toExponential(digits) : shortest(number, digits || 1);
  return /[A-Z]/.test(type) ? text.toUpperCase() : text;
}

function cut(text: string, bytes: number): string {
  return text.slice(0, encoder.encodeInto(text, new Uint8Array(Math.min(bytes, text.length * 3))).read);
}

function integerOf(value: unknown): bigint {
  return typeof value === 'bigint' ? value : BigInt(toInteger(value));
}

function shortest(number: number, digits: number): string {
  const [mantissa, exponent] = number.toExponential(digits - 1).split('e') as [string, string];
  if (Number(exponent) >= -4 && Number(exponent) < digits) return String(Number(`${mantissa}e${exponent}`));
  return `${mantissa.includes('.') ? mantissa.replace(/(?<=\d)0+$/, '') : `${mantissa}.0`}e${exponent}`;
}

function invalid(reason: string): Error {
  return phpError('FLUID_INVALID_ARGUMENT', reason);
}
