import { databaseError } from './errors.ts';

const DAY = 86_400_000;
const ZERO = '0'.charCodeAt(0);
const USUAL_FORM = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]) (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;

/** Converts between dates and the wall-clock text that Flow stores, such as `2019-03-04 10:30:00`. */
export class SqlDates {
  readonly #zone: Intl.DateTimeFormat | undefined;

  constructor(timeZone = 'UTC') {
    try {
      if (timeZone !== 'UTC') this.#zone = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    } catch {
      throw databaseError('DATABASE_SETTINGS', `Neos.Flow.persistence.timeZone is unknown: "${timeZone}".`, {
        subject: { kind: 'setting', name: 'Neos.Flow.persistence.timeZone' },
        hint: 'Use a name such as Europe/Berlin.',
      });
    }
  }

  format(date: Date): string {
    const wallClock = new Date(date.getTime() + this.#offsetAt(date.getTime()));
    const year = wallClock.getUTCFullYear();
    if (year >= 1 && year <= 9999) return wallClock.toISOString().slice(0, 19).replace('T', ' ');
    throw databaseError('DATABASE_VALUE', 'A date is invalid, or outside the years 1 to 9999.');
  }

  parse(text: string): Date {
    // A column with a time zone of its own arrives as a date.
    if (typeof text !== 'string') return new Date(text);
    const wallClock = wallClockOf(text);
    if (this.#zone === undefined || Number.isNaN(wallClock)) return new Date(wallClock);
    // Around a change of the offset, the earlier one wins wherever it is still right or no other is.
    const earlier = this.#offsetAt(wallClock - DAY);
    const offset = this.#offsetAt(wallClock - earlier);
    const isChanged = offset !== earlier && this.#offsetAt(wallClock - offset) === offset;
    return new Date(wallClock - (isChanged ? offset : earlier));
  }

  #offsetAt(time: number): number {
    if (this.#zone === undefined || Number.isNaN(time)) return 0;
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(this.#zone.format(time)) ?? [];
    return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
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
