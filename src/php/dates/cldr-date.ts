import { commonError } from '../../base/errors/index.ts';
import { boundedMemo } from '../../base/values/index.ts';
import { intlLocalesFor } from '../../base/text/index.ts';
import { formatPhpDate } from './date-format.ts';
import { clockAt } from './date-text.ts';
import { resolveTimeZone } from './time-zone.ts';

export interface DateStyle {
  /** `date`, `time` or, by default, `datetime`. */
  readonly type?: string | undefined;
  /** `full`, `long`, `short` or, by default, `medium`. */
  readonly length?: string | undefined;
  readonly timeZone?: string | undefined;
}

const LENGTHS = ['full', 'long', 'medium', 'short'] as const;
const PATTERN_PART = /'((?:[^']|'')+)'|''|([a-zA-Z])\2*/g;

/** The fields of a CLDR pattern that are numbers, by the letter of PHP's `date()` that gives them. */
const NUMERIC_FIELDS: Readonly<Record<string, string>> = {
  y: 'Y',
  u: 'Y',
  Y: 'o',
  M: 'n',
  L: 'n',
  w: 'W',
  d: 'j',
  e: 'N',
  c: 'N',
  h: 'g',
  H: 'G',
  m: 'i',
  s: 's',
};

// Making a formatter takes a hundred times as long as using one.
const formatterByKey = boundedMemo(500, (key) => {
  const [locale, options, timeZone] = JSON.parse(key) as [string, Intl.DateTimeFormatOptions, string | null];
  return new Intl.DateTimeFormat(intlLocalesFor(locale), { ...options, timeZone: timeZone ?? undefined });
});

/** A date in one of the standard formats of a locale. */
export function formatLocalizedDate(
  date: Date,
  locale: string,
  { type, length, timeZone = resolveTimeZone() }: DateStyle = {},
): string {
  const style = LENGTHS.find((name) => name === (length?.toLowerCase().replace('default', '') || 'medium'));
  if (!style) throw commonError('DATE_INVALID', `The format length "${length}" is not one of ${LENGTHS.join(', ')}.`);
  if (!/^(?:date|time|datetime|)$/i.test(type ?? '')) {
    throw commonError('DATE_INVALID', `The format type "${type}" is not one of date, time, datetime.`);
  }
  const options = { dateStyle: type === 'time' ? undefined : style, timeStyle: type === 'date' ? undefined : style };
  // Versions of ICU differ in the space before AM and PM.
  return textOf(date, locale, options, timeZone).replaceAll('\u202F', ' ');
}

/** A date by a pattern such as `EEEE, d. MMMM y`, with the names of a locale. */
export function formatCldrDate(date: Date, pattern: string, locale: string, timeZone = resolveTimeZone()): string {
  return pattern.replace(PATTERN_PART, (part, quoted?: string, letter?: string) =>
    letter ? fieldOf(date, letter, part.length, locale, timeZone) : (quoted?.replaceAll("''", "'") ?? "'"),
  );
}

function fieldOf(date: Date, letter: string, width: number, locale: string, timeZone: string | undefined): string {
  const php = (format: string): string => formatPhpDate(date, format, timeZone);
  const padded = (number: number): string => String(number).padStart(width, '0');
  const name = (type: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions): string | undefined =>
    partsOf(date, locale, options, timeZone).find((part) => part.type === type)?.value;
  const size = width === 4 ? 'long' : width === 5 ? 'narrow' : 'short';

  if (width >= 3 && (letter === 'M' || letter === 'L')) {
    // Many languages inflect a month that stands beside a day; others write it as a number there.
    const inflected = letter === 'M' ? name('month', { month: size, day: 'numeric' }) : undefined;
    return inflected && !/^\d+$/.test(inflected) ? inflected : textOf(date, locale, { month: size }, timeZone);
  }
  if (letter === 'E' || (width >= 3 && letter === 'e'))
    return name('weekday', { weekday: size, day: 'numeric', month: 'long' })!;
  if (width >= 3 && letter === 'c') return name('weekday', { weekday: size })!;
  if (width === 2 && (letter === 'y' || letter === 'Y')) return php(NUMERIC_FIELDS[letter]!).slice(-2);
  if (NUMERIC_FIELDS[letter]) return padded(+php(NUMERIC_FIELDS[letter]));
  switch (letter) {
    case 'G':
      return name('era', { era: size })!;
    case 'Q':
    case 'q':
      return width > 2 ? `Q${Math.ceil(+php('n') / 3)}` : padded(Math.ceil(+php('n') / 3));
    case 'D':
      return padded(+php('z') + 1);
    case 'F':
    case 'W':
      return padded(Math.ceil(+php('j') / 7));
    case 'a':
      return name('dayPeriod', { hour: 'numeric', hourCycle: 'h12' })!;
    case 'K':
      return padded(+php('G') % 12);
    case 'k':
      return padded(+php('G') || 24);
    case 'S':
      return php('v').padEnd(width, '0').slice(0, width);
    case 'Z':
    case 'x':
    case 'X':
      return php(width === 5 || (width === 3 && letter !== 'Z') ? 'P' : 'O');
    case 'z':
    case 'v':
      return name('timeZoneName', { timeZoneName: width < 4 ? 'short' : 'long' })!;
    case 'V':
      return php('e');
    default:
      throw commonError('DATE_INVALID', `The letter "${letter}" means nothing in a CLDR date pattern.`, {
        hint: 'Put literal text in single quotes.',
      });
  }
}

function textOf(date: Date, locale: string, options: Intl.DateTimeFormatOptions, timeZone: string | undefined): string {
  // Asking for the parts takes twice as long.
  if (!isOffset(timeZone)) return formatterFor(date, locale, options, timeZone).format(date);
  return partsOf(date, locale, options, timeZone)
    .map(({ value }) => value)
    .join('');
}

function partsOf(
  date: Date,
  locale: string,
  options: Intl.DateTimeFormatOptions,
  timeZone: string | undefined,
): Intl.DateTimeFormatPart[] {
  if (!isOffset(timeZone)) return formatterFor(date, locale, options, timeZone).formatToParts(date);
  const zone = timeZone === 'Z' ? 'UTC' : `GMT${timeZone}`;
  const parts = formatterFor(date, locale, options, 'UTC').formatToParts(clockAt(date, timeZone));
  return parts.map((part) => (part.type === 'timeZoneName' ? { ...part, value: zone } : part));
}

/** Node.js 20 takes no offset as a zone, so such a date is shown as the UTC date with the same clock. */
function isOffset(timeZone: string | undefined): boolean {
  return timeZone !== undefined && /^[+\-Z]/.test(timeZone);
}

function formatterFor(
  date: Date,
  locale: string,
  options: Intl.DateTimeFormatOptions,
  timeZone: string | undefined,
): Intl.DateTimeFormat {
  if (Number.isNaN(date.getTime())) throw commonError('DATE_INVALID', 'An invalid date cannot be formatted.');
  return formatterByKey(JSON.stringify([locale, options, timeZone]));
}
