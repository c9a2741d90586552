import { commonError } from '../../base/errors/index.ts';
import { abbreviationAt, instantOf, offsetAt, resolveTimeZone } from './time-zone.ts';

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAY = 86_400_000;

const pad = (number: number, width = 2): string =>
  number < 0 ? `-${pad(-number, width)}` : String(number).padStart(width, '0');

/** Unlike `Date.UTC`, it takes the years below 100 as they are. */
const startOfDay = (year: number, month: number, day: number): number => new Date(0).setUTCFullYear(year, month, day);

const dayOfYear = (clock: Date): number => Math.floor((+clock - startOfDay(clock.getUTCFullYear(), 0, 1)) / DAY);

/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (clock: Date): Date => new Date(+clock + (4 - (clock.getUTCDay() || 7)) * DAY);

function formatOffset(offset: number, separator: string): string {
  const size = Math.floor(Math.abs(offset) / 60_000);
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}${separator}${pad(size % 60)}`;
}

/** The UTC fields of `clock` are the time in the zone. */
type Letter = (clock: Date, offset: number, date: Date, timeZone: string | undefined) => string | number;

const LETTERS = new Map<string, Letter>(
  Object.entries<Letter>({
    d: (clock) => pad(clock.getUTCDate()),
    D: (clock) => DAYS[clock.getUTCDay()]!.slice(0, 3),
    j: (clock) => clock.getUTCDate(),
    l: (clock) => DAYS[clock.getUTCDay()]!,
    N: (clock) => clock.getUTCDay() || 7,
    S: (clock) => ['st', 'nd', 'rd'][clock.getUTCDate() === 31 ? 0 : (clock.getUTCDate() % 20) - 1] ?? 'th',
    w: (clock) => clock.getUTCDay(),
    z: dayOfYear,
    W: (clock) => pad(Math.floor(dayOfYear(thursdayOf(clock)) / 7) + 1),
    o: (clock) => thursdayOf(clock).getUTCFullYear(),
    F: (clock) => MONTHS[clock.getUTCMonth()]!,
    m: (clock) => pad(clock.getUTCMonth() + 1),
    M: (clock) => MONTHS[clock.getUTCMonth()]!.slice(0, 3),
    n: (clock) => clock.getUTCMonth() + 1,
    t: (clock) => new Date(startOfDay(clock.getUTCFullYear(), clock.getUTCMonth() + 1, 0)).getUTCDate(),
    L: (clock) => Number(new Date(startOfDay(clock.getUTCFullYear(), 1, 29)).getUTCMonth() === 1),
    X: (clock) => (clock.getUTCFullYear() < 0 ? '' : '+') + pad(clock.getUTCFullYear(), 4),
    x: (clock) => (clock.getUTCFullYear() < 10_000 ? '' : '+') + pad(clock.getUTCFullYear(), 4),
    Y: (clock) => pad(clock.getUTCFullYear(), 4),
    y: (clock) => pad(clock.getUTCFullYear() % 100),
    a: (clock) => (clock.getUTCHours() < 12 ? 'am' : 'pm'),
    A: (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
    B: (_clock, _offset, date) => pad(Math.floor((((+date % DAY) + DAY + 3_600_000) % DAY) / 86_400), 3),
    g: (clock) => clock.getUTCHours() % 12 || 12,
    G: (clock) => clock.getUTCHours(),
    h: (clock) => pad(clock.getUTCHours() % 12 || 12),
    H: (clock) => pad(clock.getUTCHours()),
    i: (clock) => pad(clock.getUTCMinutes()),
    s: (clock) => pad(clock.getUTCSeconds()),
    u: (clock) => pad(clock.getUTCMilliseconds() * 1000, 6),
    v: (clock) => pad(clock.getUTCMilliseconds(), 3),
    e: (_clock, _offset, _date, timeZone) => timeZone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone,
    I: (clock, offset, _date, timeZone) => {
      const offsetIn = (month: number): number =>
        offsetAt(new Date(startOfDay(clock.getUTCFullYear(), month, 1)), timeZone);
      return Number(offset > Math.min(offsetIn(0), offsetIn(6)));
    },
    O: (_clock, offset) => formatOffset(offset, ''),
    P: (_clock, offset) => formatOffset(offset, ':'),
    p: (_clock, offset) => (offset === 0 ? 'Z' : formatOffset(offset, ':')),
    T: (_clock, offset, date, timeZone) => abbreviationAt(date, timeZone) ?? formatOffset(offset, ':'),
    Z: (_clock, offset) => offset / 1000,
    c: (_clock, _offset, date, timeZone) => formatPhpDate(date, 'Y-m-d\\TH:i:sP', timeZone),
    r: (_clock, _offset, date, timeZone) => formatPhpDate(date, 'D, d M Y H:i:s O', timeZone),
    U: (_clock, _offset, date) => Math.floor(+date / 1000),
  }),
);

/** PHP's `date()`. The zone is an IANA name or an offset such as `+05:30`, and defaults to the application's. */
export function formatPhpDate(date: Date, format: string, timeZone = resolveTimeZone()): string {
  if (Number.isNaN(date.getTime())) throw commonError('DATE_INVALID', 'An invalid date cannot be formatted.');
  const offset = offsetAt(date, timeZone);
  const clock = offset === 0 ? date : new Date(date.getTime() + offset);
  let text = '';
  for (let index = 0; index < format.length; index++) {
    const letter = format[index]!;
    text +=
      letter === '\\' ? (format[++index] ?? '') : (LETTERS.get(letter)?.(clock, offset, date, timeZone) ?? letter);
  }
  return text;
}

const namesPattern = (names: string[]): string => [...names, ...names.map((name) => name.slice(0, 3))].join('|');

/** The letters of a format, the field that they give, and what they match. */
const FIELDS = [
  ['dj', 'day', '\\d\\d?'],
  ['Dl', 'skipped', namesPattern(DAYS)],
  ['S', 'skipped', 'st|nd|rd|th'],
  ['z', 'dayOfYear', '\\d{1,3}'],
  ['FM', 'monthName', `Sept(?!e)|${namesPattern(MONTHS)}`],
  ['mn', 'month', '\\d\\d?'],
  ['Y', 'year', '\\d{1,4}'],
  ['Xx', 'year', '[+-]?\\d{1,6}'],
  ['y', 'shortYear', '\\d\\d'],
  ['aA', 'meridiem', '[ap]m'],
  ['gGhH', 'hour', '\\d\\d?'],
  ['i', 'minute', '\\d\\d'],
  ['s', 'second', '\\d\\d'],
  ['uv', 'fraction', '\\d{1,6}'],
  ['eOPpT', 'zone', '[+-]\\d\\d?(?::?\\d\\d)?|[a-z]+(?:/[\\w+-]+)*'],
  ['U', 'timestamp', '-?\\d+'],
  ['#', 'skipped', '[;:/.,()-]'],
  ['?', 'skipped', '.'],
  ['*', 'skipped', '[^\\s\\d;:/.,()-]*'],
  [' ', 'skipped', '[ \\t\\u00a0\\u202f]*'],
  ['!|', 'skipped', ''],
  ['+', 'skipped', '.*'],
] as const;

type Fields = Partial<Record<(typeof FIELDS)[number][1], string>>;

const SCANNERS = new Map(
  FIELDS.flatMap(([letters, field, pattern]) =>
    Array.from(letters, (letter) => [letter, { field, pattern: new RegExp(`^(?:${pattern})`, 'is') }] as const),
  ),
);

/**
 * PHP's `DateTime::createFromFormat()`, but strict: there is no 31 February, and what the format leaves out is taken
 * from 1970-01-01 00:00:00, not from the present.
 */
export function parsePhpDate(text: string, format: string, timeZone?: string): Date {
  const fields = scan(text, format);
  const date = fields && assemble(fields, timeZone);
  if (date && !Number.isNaN(date.getTime())) return date;
  throw commonError('DATE_INVALID', `"${text.slice(0, 80)}" is not a date in the format "${format}".`);
}

function scan(text: string, format: string): Fields | undefined {
  const fields: Fields = {};
  let rest = text;
  for (let index = 0; index < format.length; index++) {
    const scanner = SCANNERS.get(format[index]!);
    const expected = scanner ? scanner.pattern.exec(rest)?.[0] : format[format[index] === '\\' ? ++index : index];
    if (expected === undefined || !rest.startsWith(expected)) return undefined;
    if (scanner) fields[scanner.field] = expected;
    rest = rest.slice(expected.length);
  }
  return rest === '' ? fields : undefined;
}

function assemble(fields: Fields, timeZone: string | undefined): Date | undefined {
  const milliseconds = Math.floor(Number(`0.${fields.fraction ?? 0}e3`));
  if (fields.timestamp !== undefined) return new Date(Number(fields.timestamp) * 1000 + milliseconds);
  const year = Number(fields.year ?? 1970 + ((Number(fields.shortYear ?? 70) + 30) % 100));
  const monthName = fields.monthName?.toLowerCase();
  const month = monthName
    ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(monthName))
    : Number(fields.month ?? 1) - 1;
  const day = new Date(startOfDay(year, month, Number(fields.day ?? 1)));
  let hour = Number(fields.hour ?? 0);
  const [minute, second] = [Number(fields.minute ?? 0), Number(fields.second ?? 0)];
  if (day.getUTCMonth() !== month || hour > (fields.meridiem ? 12 : 23) || minute > 59 || second > 59) return undefined;
  if (fields.meridiem) hour = (hour % 12) + (fields.meridiem.toLowerCase() === 'pm' ? 12 : 0);
  const time = ((hour * 60 + minute) * 60 + second) * 1000 + milliseconds;
  const wallClock = +day + Number(fields.dayOfYear ?? 0) * DAY + time;
  return Number.isNaN(wallClock) ? undefined : instantOf(wallClock, fields.zone ?? timeZone);
}
