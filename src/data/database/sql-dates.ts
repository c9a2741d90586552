import { instantOf, isTimeZone, offsetAt } from '../../php/index.ts';
import { databaseError } from './errors.ts';

const ZERO = '0'.charCodeAt(0);
const USUAL_FORM = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]) (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;

/** Converts between dates and the wall-clock text that Flow stores, such as `2019-03-04 10:30:00`. */
export class SqlDates {
  constructor(private readonly timeZone = 'UTC') {
    if (isTimeZone(timeZone)) return;
    throw databaseError('DATABASE_SETTINGS', `Neos.Flow.persistence.timeZone is unknown: "${timeZone}".`, {
      subject: { kind: 'setting', name: 'Neos.Flow.persistence.timeZone' },
      hint: 'Use a name such as Europe/Berlin.',
    });
  }

  /** What the clocks of the zone show, as if that were UTC. */
  wallClockAt(date: Date): number {
    return date.getTime() + offsetAt(date, this.timeZone);
  }

  format(date: Date): string {
    const wallClock = new Date(this.wallClockAt(date));
    const year = wallClock.getUTCFullYear();
    if (year >= 1 && year <= 9999) return wallClock.toISOString().slice(0, 19).replace('T', ' ');
    throw databaseError('DATABASE_VALUE', 'A date is invalid, or outside the years 1 to 9999.');
  }

  parse(text: string): Date {
    // A column with a time zone of its own arrives as a date.
    if (typeof text !== 'string') return new Date(text);
    const wallClock = wallClockOf(text);
    return this.timeZone === 'UTC' ? new Date(wallClock) : instantOf(wallClock, this.timeZone);
  }
}

/** The time as if it were UTC. `Date.parse` is the slowest step in reading a row, so the usual form goes without it. */
function wallClockOf(text: string): number {
  if (!USUAL_FORM.test(text)) return Date.parse(text.length === 10 ? text : `${text.slice(0, 10)}T${text.slice(11)}Z`);
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  return Date.UTC(year, pairAt(text, 5) - 1, pairAt(text, 8), pairAt(text, 11), pairAt(text, 14), pairAt(text, 17));
}

/** The number that two digits make. */
function pairAt(text: string, index: number): number {
  return (text.charCodeAt(index) - ZERO) * 10 + text.charCodeAt(index + 1) - ZERO;
}
