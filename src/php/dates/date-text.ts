import { commonError } from '../../base/errors/index.ts';
import { instantOf, offsetAt, type TimeZone } from './time-zone.ts';

export interface ZonedDate {
  readonly date: Date;
  /** The zone that the text named, if any. */
  readonly timeZone: string | undefined;
}

/** The sizes by which a date is moved, from years down to seconds. */
export type Shift = [years: number, months: number, days: number, hours: number, minutes: number, seconds: number];

interface Reading {
  year?: number | undefined;
  month?: number;
  day?: number;
  /** Milliseconds since midnight. */
  time?: number;
  /** A date or a word such as `tomorrow` starts the day anew, unless a time is given. */
  resetsTime?: boolean;
  timestamp?: number;
  timeZone?: string;
  weekday?: readonly [day: number, direction: number];
  dayOfMonth?: string;
  shift: Shift;
}

const MAX_LENGTH = 200;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');
const UNITS = {
  year: [0, 1],
  month: [1, 1],
  fortnight: [2, 14],
  week: [2, 7],
  day: [2, 1],
  hour: [3, 1],
  minute: [4, 1],
  min: [4, 1],
  second: [5, 1],
  sec: [5, 1],
} as const;
const DIRECTIONS = { next: 1, last: -1, previous: -1, this: 0 } as const;
const ZONE_OFFSETS = {
  cet: 1,
  cest: 2,
  eet: 2,
  eest: 3,
  bst: 1,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
} as const;

const anyName = (names: string[]): string =>
  `(${names.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join('|')}|sept)\\b\\.?`;
const anyKey = (table: object): string => `(${Object.keys(table).join('|')})`;
const indexIn = (names: string[], name: string): number =>
  names.findIndex((full) => full.startsWith(name.toLowerCase()));
const lookUp = <T extends object>(table: T, key: string): T[keyof T] => table[key.toLowerCase() as keyof T];
const [MONTH, DAY, YEAR] = [anyName(MONTHS), '(3[01]|[0-2]?\\d)', '(?:[\\s,-]+(\\d{4})(?!\\d))?'];

type Rule = readonly [pattern: string, apply: (reading: Reading, ...groups: string[]) => unknown];

const RULES = (
  [
    [
      '@(-?\\d+(?:\\.\\d+)?)',
      (reading, seconds) => Object.assign(reading, { timestamp: +seconds * 1000, timeZone: '+00:00' }),
    ],
    [`(\\d{4})[-/](1[0-2]|0?\\d)[-/]${DAY}(?!\\d)`, setDate],
    ['(\\d{4})-(1[0-2]|0\\d)(?![\\d-])', (reading, year, month) => setDate(reading, year, month, '1')],
    ['(\\d{4})(1[0-2]|0\\d)(3[01]|[0-2]\\d)(?!\\d)', setDate],
    [
      `${DAY}[.-](1[0-2]|0?\\d)[.-](\\d{4}|\\d\\d)(?!\\d)`,
      (reading, day, month, year) => setDate(reading, year, month, day),
    ],
    [
      `(1[0-2]|0?\\d)/${DAY}(?:/(\\d{4}|\\d\\d))?(?!\\d)`,
      (reading, month, day, year) => setDate(reading, year, month, day),
    ],
    [
      `${DAY}(?:st|nd|rd|th|\\.)?[\\s-]*${MONTH}${YEAR}`,
      (reading, day, month, year) => setDate(reading, year, month, day),
    ],
    [`${MONTH}\\s*(\\d{4})`, (reading, month, year) => setDate(reading, year, month, '1')],
    [
      `${MONTH}\\s*${DAY}(?:st|nd|rd|th)?(?![\\d:])${YEAR}`,
      (reading, month, day, year) => setDate(reading, year, month, day),
    ],
    [MONTH, (reading, month) => Object.assign(reading, { month: indexIn(MONTHS, month), resetsTime: true })],
    [
      '(1[0-2]|0?[1-9])(?::([0-5]\\d))?(?::([0-5]\\d))?\\s*([ap])\\.?m\\b\\.?',
      (reading, hour, minute, second, half) =>
        setTime(reading, String((+hour % 12) + (/p/i.test(half) ? 12 : 0)), minute, second),
    ],
    ['T?(2[0-4]|[01]?\\d):([0-5]?\\d)(?::((?:60|[0-5]?\\d)(?:\\.\\d+)?))?(?!\\d)', setTime],
    ['T(2[0-4]|[01]\\d)([0-5]\\d)([0-5]\\d)', setTime],
    ['(first|last) day of', (reading, end) => (reading.dayOfMonth = end.toLowerCase())],
    [
      `([+-]?)\\s*(\\d{1,9})\\s*${anyKey(UNITS)}s?\\b`,
      (reading, sign, count, unit) => move(reading, Number(sign + count), unit),
    ],
    [
      `${anyKey(DIRECTIONS)}\\s+${anyKey(UNITS)}\\b`,
      (reading, word, unit) => move(reading, lookUp(DIRECTIONS, word), unit),
    ],
    [
      `(?:${anyKey(DIRECTIONS)}\\s+)?${anyName(WEEKDAYS)}`,
      (reading, word = 'this', day) =>
        Object.assign(reading, { weekday: [indexIn(WEEKDAYS, day), lookUp(DIRECTIONS, word)], resetsTime: true }),
    ],
    ['ago\\b', (reading) => (reading.shift = reading.shift.map((size) => -size) as Shift)],
    [
      '(yesterday|today|midnight|tomorrow)\\b',
      (reading, word) =>
        move(Object.assign(reading, { resetsTime: true }), /^y/i.test(word) ? -1 : Number(/^tom/i.test(word)), 'day'),
    ],
    ['noon\\b', (reading) => setTime(reading, '12')],
    ['now\\b', () => {}],
    [
      '(?:GMT|UTC)?([+-])(\\d\\d?):?([0-5]\\d)?(?!\\d)',
      (reading, sign, hours, minutes = '00') => (reading.timeZone = `${sign}${hours.padStart(2, '0')}:${minutes}`),
    ],
    ['(Z|UTC|GMT)\\b', (reading, zone) => (reading.timeZone = zone.length === 1 ? 'Z' : 'UTC')],
    [
      `${anyKey(ZONE_OFFSETS)}\\b`,
      (reading, zone) =>
        (reading.timeZone = `${lookUp(ZONE_OFFSETS, zone)}:00`.replace(/^(-?)/, (sign) => `${sign || '+'}0`)),
    ],
    ['([a-z]+(?:/[a-z_-]+)+)', (reading, zone) => (reading.timeZone = zone)],
  ] satisfies Rule[]
).map(([pattern, apply]: Rule) => [new RegExp(`${pattern}[\\s,]*`, 'iy'), apply] as const);

/** Reads the common forms that PHP's `new DateTime()` takes, from `2024-02-09 15:04` to `last day of next month`. */
export function parseDateText(text: string, now = new Date()): ZonedDate {
  const reading = text.length > MAX_LENGTH ? undefined : read(text.trim());
  const date = reading && resolve(reading, now);
  if (date && !Number.isNaN(date.getTime())) return { date, timeZone: reading.timeZone };
  throw commonError('DATE_INVALID', `"${text.slice(0, MAX_LENGTH)}" is not a date.`, {
    hint: 'Write it like "2024-02-09 15:04", "@1707491047", "tomorrow" or "+2 weeks".',
  });
}

/** Moves the calendar by years, months and days, and then the instant by the rest. */
export function shiftDate(date: Date, [years, months, days, ...time]: Shift, timeZone?: string): Date {
  const clock = clockAt(date, timeZone);
  clock.setUTCFullYear(clock.getUTCFullYear() + years, clock.getUTCMonth() + months, clock.getUTCDate() + days);
  const moved = years || months || days ? instantOf(clock.getTime(), timeZone) : date;
  return new Date(moved.getTime() + millisecondsOf(...time));
}

/** A date whose UTC fields show what the clocks of a zone show. */
export function clockAt(date: Date, timeZone: TimeZone): Date {
  return new Date(date.getTime() + offsetAt(date, timeZone));
}

function read(text: string): Reading | undefined {
  const reading: Reading = { shift: [0, 0, 0, 0, 0, 0] };
  for (let offset = 0; offset < text.length;) {
    const rule = RULES.find(([pattern]) => Object.assign(pattern, { lastIndex: offset }).test(text));
    if (!rule) return undefined;
    const [matched, ...groups] = Object.assign(rule[0], { lastIndex: offset }).exec(text)!;
    rule[1](reading, ...groups);
    offset += matched.length;
  }
  return reading;
}

function resolve(reading: Reading, now: Date): Date {
  const { timeZone, weekday, dayOfMonth } = reading;
  const [years, months, days, ...time] = reading.shift;
  const clock = clockAt(new Date(reading.timestamp ?? now), timeZone);
  if (reading.time !== undefined || reading.resetsTime) clock.setUTCHours(0, 0, 0, 0);
  const day = dayOfMonth ? 1 : (reading.day ?? clock.getUTCDate());
  clock.setUTCFullYear(reading.year ?? clock.getUTCFullYear(), reading.month ?? clock.getUTCMonth(), day);
  const distance = weekday ? daysToWeekday(clock.getUTCDay(), ...weekday) : 0;
  const month = clock.getUTCMonth() + months + years * 12;
  if (dayOfMonth === 'last') clock.setUTCMonth(month + 1, 0);
  else clock.setUTCMonth(month, dayOfMonth ? 1 : clock.getUTCDate() + distance + days);
  if (Number.isNaN(clock.getTime())) return clock;
  return new Date(instantOf(clock.getTime() + (reading.time ?? 0), timeZone).getTime() + millisecondsOf(...time));
}

function daysToWeekday(from: number, to: number, direction: number): number {
  const ahead = (to - from + 7) % 7;
  return direction < 0 ? ahead - 7 : ahead || direction * 7;
}

function setDate(reading: Reading, year: string | undefined, month: string, day: string): void {
  const century = year?.length === 2 ? (+year < 70 ? 2000 : 1900) : 0;
  reading.year = year === undefined ? undefined : century + Number(year);
  reading.month = /\d/.test(month) ? Number(month) - 1 : indexIn(MONTHS, month);
  reading.day = Number(day);
  reading.resetsTime = true;
}

function setTime(reading: Reading, hour: string, minute = '0', second = '0'): void {
  reading.time = millisecondsOf(+hour, +minute, +second);
}

function move(reading: Reading, count: number, unit: string): void {
  const [index, size] = lookUp(UNITS, unit);
  reading.shift[index] += count * size;
}

function millisecondsOf(hours: number, minutes: number, seconds: number): number {
  return Math.round(((hours * 60 + minutes) * 60 + seconds) * 1000);
}
