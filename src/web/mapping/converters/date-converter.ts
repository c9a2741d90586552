import { MillraceError } from '../../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { formatPhpDate, parsePhpDate } from '../../../php/index.ts';
import { parseIsoDate } from '../../validation/index.ts';
import { failAsMissing, isBlank, type Convert, type ConverterFactory } from '../mapping-step.ts';

const MAX_LENGTH = 100;
/** With fewer or more digits, it is more likely a year, a day or a time that was typed without separators. */
const TIMESTAMP = /^(?:0|-\d{1,12}|[1-9]\d{8,9})$/;
const COMPACT_DAY = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;
/** Unlike with slashes, the day comes first wherever it is written with points. */
const DOTTED_DAY = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})(?:,? (\d\d?:\d\d(?::\d\d)?))?$/;
const EXAMPLE = new Date('2026-12-24T18:30:00Z');

export const dateConverterFor: ConverterFactory = (type) => (type.kind === 'date' ? convertDate : undefined);

/** Whether the fields of a date that is entered in parts are all empty. */
export function isBlankDate(source: unknown): boolean {
  return isPlainObject(source) && [source.date, source.year, source.month, source.day].every(isBlank);
}

const convertDate: Convert = (source, step) => {
  if (source instanceof Date) return source;
  if (isBlank(source) || isBlankDate(source)) return failAsMissing(source, step);
  const format = step.configuration.options.dateFormat as string | undefined;
  const date = isPlainObject(source) ? dateFromParts(source, format) : dateFromScalar(source, format);
  if (date) return date;
  const wanted = (isPlainObject(source) && textOf(source.dateFormat)) || (format ?? 'Y-m-d');
  return step.fail(1307719788, formatPhpDate(EXAMPLE, wanted, 'UTC'));
};

function dateFromScalar(source: unknown, format: string | undefined): Date | undefined {
  const text = textOf(source);
  if (format !== undefined) return parse(text, format, undefined) ?? parseIsoDate(text);
  const isTimestamp = typeof source === 'number' ? /^-?\d{1,12}$/.test(text) : TIMESTAMP.test(text);
  return isTimestamp ? new Date(Number(text) * 1000) : parseIsoDate(inIsoOrder(text));
}

function inIsoOrder(text: string): string {
  const [, day, month, year, time] = DOTTED_DAY.exec(text) ?? [];
  if (year === undefined) return text.replace(COMPACT_DAY, '$1-$2-$3');
  const date = `${year}-${month!.padStart(2, '0')}-${day!.padStart(2, '0')}`;
  return time === undefined ? date : `${date} ${time.replace(/^\d:/, '0$&')}`;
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
  if (!hasTime) return parse(day, dayFormat, timeZone) ?? parseIso(day, timeZone);
  const time = [parts.hour, parts.minute, parts.second].map(twoDigits).join(':');
  return parse(`${day} ${time}`, `${dayFormat} H:i:s`, timeZone);
}

function parse(text: string, format: string, timeZone: string | undefined): Date | undefined {
  const date = unlessInvalid(() => parsePhpDate(text, format, timeZone));
  // PHP takes 24.12.26 for a day in the year 26.
  return date && date.getUTCFullYear() < 1000 && !/\b0\d{3}/.test(text) ? undefined : date;
}

function parseIso(text: string, timeZone: string | undefined): Date | undefined {
  return unlessInvalid(() => parseIsoDate(text, timeZone));
}

function unlessInvalid(read: () => Date | undefined): Date | undefined {
  try {
    return read();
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
