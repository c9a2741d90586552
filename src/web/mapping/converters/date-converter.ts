import { MillraceError } from '../../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { parsePhpDate } from '../../../php/index.ts';
import { parseIsoDate } from '../../validation/index.ts';
import { failAsMissing, isBlank, type Convert, type ConverterFactory } from '../mapping-step.ts';

const MAX_LENGTH = 100;
const TIMESTAMP = /^-?\d{1,12}$/;

export const dateConverterFor: ConverterFactory = (type) => (type.kind === 'date' ? convertDate : undefined);

/** Whether the fields of a date that is entered in parts are all empty. */
export function isBlankDate(source: unknown): boolean {
  return isPlainObject(source) && [source.date, source.year, source.month, source.day].every(isBlank);
}

const convertDate: Convert = (source, step) => {
  if (source instanceof Date) return source;
  if (isBlank(source) || isBlankDate(source)) return failAsMissing(source, step);
  const format = step.configuration.options.dateFormat as string | undefined;
  const date = isPlainObject(source) ? dateFromParts(source, format) : dateFromText(textOf(source), format);
  return date ?? step.fail(1307719788);
};

function dateFromText(text: string, format: string | undefined, timeZone?: string): Date | undefined {
  if (format !== undefined) return parse(text, format, timeZone) ?? parseIsoDate(text);
  return TIMESTAMP.test(text) ? new Date(Number(text) * 1000) : parseIsoDate(text);
}

/** Flow's `{ date, dateFormat }` or `{ year, month, day }`, each with `hour`, `minute`, `second` and `timezone`. */
function dateFromParts(parts: Dictionary, configuredFormat: string | undefined): Date | undefined {
  const timeZone = textOf(parts.timezone) || undefined;
  const twoDigits = (part: unknown): string => textOf(part).padStart(2, '0');
  const hasTime = !isBlank(parts.hour) || !isBlank(parts.minute) || !isBlank(parts.second);
  const format = textOf(parts.dateFormat) || configuredFormat;
  const isWhole = !isBlank(parts.date);
  const day = isWhole ? textOf(parts.date) : `${textOf(parts.year)}-${twoDigits(parts.month)}-${twoDigits(parts.day)}`;
  const dayFormat = (isWhole && format) || 'Y-m-d';
  if (!hasTime) return parse(day, dayFormat, timeZone) ?? parseIsoDate(day);
  const time = [parts.hour, parts.minute, parts.second].map(twoDigits).join(':');
  return parse(`${day} ${time}`, `${dayFormat} H:i:s`, timeZone);
}

function parse(text: string, format: string, timeZone: string | undefined): Date | undefined {
  try {
    return parsePhpDate(text, format, timeZone);
  } catch (error) {
    // Intl answers an unknown time zone with a RangeError.
    if (error instanceof MillraceError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function textOf(source: unknown): string {
  const text = typeof source === 'string' || typeof source === 'number' ? String(source).trim() : '';
  return text.length <= MAX_LENGTH ? text : '';
}
