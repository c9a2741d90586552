import { commonError } from '../../base/errors/index.ts';

const FIXED_OFFSET = /^([+-])(\d{1,2})(?::?(\d\d))?$/;
const MAX_FORMATTERS = 500;
const formatters = new Map<string, Intl.DateTimeFormat>();

/** Minutes east of UTC at an instant. A zone is an IANA name or an offset such as `+05:30`; none is the process's. */
export function offsetAt(date: Date, timeZone: string | undefined): number {
  if (timeZone === undefined) return -date.getTimezoneOffset();
  if (timeZone === 'UTC' || timeZone === 'Z') return 0;
  const offset = FIXED_OFFSET.test(timeZone) ? timeZone : zoneName(date, timeZone, 'longOffset').slice(3, 9);
  const [, sign, hours = 0, minutes = 0] = FIXED_OFFSET.exec(offset) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** The instant at which the clocks of a zone show a time, which is given as if it were UTC. */
export function instantOf(wallClock: number, timeZone: string | undefined): Date {
  const day = 86_400_000;
  const under = (offsetFrom: number): number => wallClock - offsetAt(new Date(offsetFrom), timeZone) * 60_000;
  const [before, after] = [under(wallClock - day), under(wallClock + day)];
  // Around a change of the clocks, the earlier offset holds unless only the later one gives that time.
  return new Date(under(before) !== before && under(after) === after ? after : before);
}

/** Such as `CET`, or undefined where the zone has none. */
export function abbreviationAt(date: Date, timeZone: string | undefined): string | undefined {
  if (timeZone !== undefined && FIXED_OFFSET.test(timeZone)) return undefined;
  if (timeZone === 'Z') return timeZone;
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map((locale) => zoneName(date, timeZone, 'short', locale));
  return names.find((name) => /^[A-Z]+$/.test(name));
}

function zoneName(date: Date, timeZone: string | undefined, style: 'short' | 'longOffset', locale = 'en-US'): string {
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
  return formatter.formatToParts(date).find((part) => part.type === 'timeZoneName')!.value;
}
