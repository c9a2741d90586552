import { Decimal } from '../../../base/values/index.ts';
import { hasDecimalComma } from '../../i18n/index.ts';
import type { MessageCode } from '../../validation/index.ts';
import { failAsMissing, isBlank, type ConverterFactory, type MappingStep } from '../mapping-step.ts';

/** Such as `1.000`, which is a thousand in half of the world. */
const ONE_GROUP = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const DECIMAL_COMMA = /^[+-]?\d+,\d+$/;
const WITH_SEPARATORS = /^[+-]?\d+[.,'’\s][\d.,'’\s]+$/;

/** Numbers, integers and bigints. */
export function numberConverters(locale: () => string): ConverterFactory {
  return ({ kind }) => {
    if (kind === 'number') return (source, step) => convertNumber(source, step, locale);
    if (kind === 'integer') return convertInteger;
    return kind === 'bigint' ? convertBigInt : undefined;
  };
}

/**
 * The text with a decimal point, unless it might mean another number.
 * @param scale The decimal places that the target holds, if they are limited.
 */
export function unambiguousNumber(typed: string, locale: () => string, scale?: number): string | undefined {
  const text = typed.trim();
  if (DECIMAL_COMMA.test(text) && hasDecimalComma(locale())) return text.replace(',', '.');
  if (!ONE_GROUP.test(text) || scale === 3) return text;
  if (scale !== undefined && scale < 3) return undefined;
  // `<input type="number">` sends 1.234 in every language, but only people add zeros.
  return text.endsWith('0') && hasDecimalComma(locale()) ? undefined : text;
}

/** Whether the text has the form of a whole number with a point between its thousands. */
export function looksGrouped(text: string): boolean {
  return ONE_GROUP.test(text.trim());
}

/** Only the form knows whether `1.234` was typed by a person who writes a decimal comma. */
export function mayBeThousands(text: string, step: MappingStep): boolean {
  return step.configuration.expects('decimalComma') && looksGrouped(text);
}

export function failAsAmbiguous(text: string, step: MappingStep): unknown {
  return step.fail('ambiguousNumber', text.trim().replace('.', ''), text.trim().replace('.', ','));
}

function convertNumber(source: unknown, step: MappingStep, locale: () => string): unknown {
  if (typeof source !== 'string') return Number.isFinite(source) ? source : refuse(source, step, 1332934124);
  if (mayBeThousands(source, step)) return failAsAmbiguous(source, step);
  const text = unambiguousNumber(source, locale);
  const exact = Decimal.from(text);
  const number = Number(text);
  if (exact === undefined || !Number.isFinite(number)) return refuse(source, step, 1332934124, 'numberNotation');
  // A fraction gets the nearest float, as it does in JSON. A whole number must not become another.
  const isLost = exact.scale === 0 ? !exact.fitsNumber() && BigInt(number) !== exact.units : number === 0;
  return isLost ? step.fail('tooManyDigits', 15) : number;
}

function convertInteger(source: unknown, step: MappingStep): unknown {
  const number = typeof source === 'string' ? Number(wholeNumberIn(source)) : source;
  return Number.isSafeInteger(number) ? number : refuse(source, step, 1332933658, 'integerNotation');
}

function convertBigInt(source: unknown, step: MappingStep): unknown {
  if (typeof source === 'bigint' || Number.isSafeInteger(source)) return BigInt(source as bigint | number);
  const whole = typeof source === 'string' ? wholeNumberIn(source) : undefined;
  return whole ?? refuse(source, step, 1332933658, 'integerNotation');
}

function wholeNumberIn(typed: string): bigint | undefined {
  const text = typed.trim();
  if (/^\d{1,15}$/.test(text)) return BigInt(text);
  const number = ONE_GROUP.test(text) ? undefined : Decimal.from(text);
  return number?.scale === 0 ? number.units : undefined;
}

/** @param notation The message for a number that is only written in another way. */
function refuse(source: unknown, step: MappingStep, code: MessageCode, notation = code): unknown {
  if (isBlank(source)) return failAsMissing(source, step);
  const text = typeof source === 'string' && source.length < 100 ? source.trim() : '';
  const isMiswritten = ONE_GROUP.test(text) || (WITH_SEPARATORS.test(text) && !Decimal.from(text));
  return step.fail(isMiswritten ? notation : code);
}
