import { commonError } from '../../base/errors/index.ts';

const FIXED_OFFSET = /^([+-])(\d{1,2})(?::?(\d\d))?$/;
const NAMED_OFFSET = /GMT([+-])(\d+):(\d+)(?::(\d+))?/;
const MAX_FORMATTERS = 500;
const formatters = new Map<string, Intl.DateTimeFormat>();

/** An IANA name or an offset such as `+05:30`. Undefined is the application's zone, and null that of the process. */
export type TimeZone = string | null | undefined;

/** Since then, every offset has been a whole number of minutes. */
const END_OF_MEAN_TIMES = Date.UTC(1973, 0);

let applicationZone = (): string | undefined => undefined;

/** Says how to find the application's zone. Where that gives none, it is the one of the process. */
export function provideTimeZone(provider: () => string | undefined): void {
  applicationZone = provider;
}

/** The zone's name, or undefined for that of the process. */
export function resolveTimeZone(timeZone?: TimeZone): string | undefined {
  return timeZone === undefined ? applicationZone() : (timeZone ?? undefined);
}

export function isTimeZone(name: string): boolean {
  try {
    return !Number.isNaN(offsetAt(new Date(0), name));
  } catch {
    return false;
  }
}

/** Milliseconds east of UTC at an instant. */
export function offsetAt(date: Date, zone: TimeZone): number {
  const timeZone = resolveTimeZone(zone);
  if (timeZone === undefined) return offsetOfProcessAt(date);
  if (timeZone === 'UTC' || timeZone === 'Z' || Number.isNaN(date.getTime())) return 0;
  const offset = FIXED_OFFSET.exec(timeZone) ?? NAMED_OFFSET.exec(formatterFor(timeZone, 'longOffset').format(date));
  const [, sign, hours = 0, minutes = 0, seconds = 0] = offset ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function offsetOfProcessAt(date: Date): number {
  if (date.getTime() >= END_OF_MEAN_TIMES) return date.getTimezoneOffset() * -60_000;
  const day = new Date(0).setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return (
    new Date(day).setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds()) - +date
  );
}

/** The instant at which the clocks of a zone show a time, which is given as if it were UTC. */
export function instantOf(wallClock: number, timeZone: TimeZone): Date {
  const day = 86_400_000;
  const under = (offsetFrom: number): number => wallClock - offsetAt(new Date(offsetFrom), timeZone);
  const [before, after] = [under(wallClock - day), under(wallClock + day)];
  if (before === after) return new Date(before);
  // Around a change of the clocks, the earlier offset holds unless only the later one gives that time.
  return new Date(under(before) !== before && under(after) === after ? after : before);
}

/** Such as `CET`, or undefined where the zone has none. */
export function abbreviationAt(date: Date, zone: TimeZone): string | undefined {
  const timeZone = resolveTimeZone(zone);
  if (timeZone !== undefined && FIXED_OFFSET.test(timeZone)) return undefined;
  if (timeZone === 'Z') return timeZone;
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map((locale) => {
    const parts = formatterFor(timeZone, 'short', locale).formatToParts(date);
    return parts.find((part) => part.type === 'timeZoneName')!.value;
  });
  return names.find((name) => /^[A-Z]+$/.test(name));
}

function formatterFor(
  timeZone: string | undefined,
  style: 'short' | 'longOffset',
  locale = 'en-US',
): Intl.DateTimeFormat {
  const key = `${locale} ${style} ${timeZone}`;
  let formatter = formatters.get(key);
  if (formatter === undefined) {
    try {
      formatter = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: style });
    } catch (cause) {
      throw commonError('DATE_INVALID', `"${timeZone}" is not a time zone.`, { cause });
    }
    if (formatters.size < MAX_FORMATTERS) formatters.set(key, formatter);
  }
  return formatter;
}
