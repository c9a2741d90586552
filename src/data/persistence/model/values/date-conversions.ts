import { clockAt, instantOf } from '../../../../php/index.ts';
import { SqlDates } from '../../../database/index.ts';
import type { ColumnDefinition } from '../entity-definition.ts';
import type { Conversion, Operand, Storage } from './conversion.ts';

const DAY = 86_400_000;
const FIRST_TIME = Date.parse('0001-01-01T00:00:00Z');
const END_OF_TIME = Date.parse('+010000-01-01T00:00:00Z');
/** What MariaDB has in place of a date in rows that were written without strict mode. */
const ZERO_DATE = '0000-00-00';
const UTC = new SqlDates();

export function datetimeConversion(definition: ColumnDefinition, { dates }: Storage): Conversion {
  const places = Math.min(definition.precision ?? 0, 3);
  const length = places === 0 ? 19 : 20 + places;
  return conversionOf(definition, {
    clockOf: (date) => dates.wallClockAt(date),
    parse: (text) => dates.parse(text),
    print: (clock) => new Date(clock).toISOString().slice(0, length).replace('T', ' '),
    step: 10 ** (3 - places),
  });
}

/** A `Date` is an instant, so a day is held as one that lies in it where the application shows it. */
export function dayConversion(definition: ColumnDefinition, { dates, timeZone }: Storage): Conversion {
  const startOf = (clock: number): number => Math.floor(clock / DAY) * DAY;
  const shown = (date: Date): number => clockAt(date, timeZone ?? null).getTime();
  return conversionOf(definition, {
    clockOf(date) {
      // Midnight in the zone of the database or in UTC, which `new Date('2026-12-24')` gives, means that day too.
      const clocks = [shown(date), dates.wallClockAt(date), date.getTime()];
      return clocks.find((clock) => clock % DAY === 0) ?? startOf(clocks[0]!);
    },
    parse(text) {
      const day = startOf(UTC.parse(text).getTime());
      if (Number.isNaN(day)) return new Date(Number.NaN);
      if (timeZone !== undefined) return instantOf(day, timeZone);
      // Without a setting, programs read the day in either zone. The later midnight lies on it in both.
      const stored = dates.parse(text);
      return startOf(shown(stored)) === day ? stored : instantOf(day, null);
    },
    print: (clock) => new Date(clock).toISOString().slice(0, 10),
    step: DAY,
  });
}

/** A clock is a wall-clock time as if it were UTC, in milliseconds. */
interface DateForm {
  clockOf(date: Date): number;
  parse(text: string): Date;
  print(clock: number): string;
  /** Between one value of the column and the next. */
  readonly step: number;
}

function conversionOf({ nullable, optional }: ColumnDefinition, { clockOf, parse, print, step }: DateForm): Conversion {
  const isHeld = (clock: number): boolean => clock >= FIRST_TIME && clock < END_OF_TIME;
  const clockIn = (date: Date): number => {
    const time = date.getTime();
    return time > FIRST_TIME - DAY && time < END_OF_TIME + DAY ? clockOf(date) : time;
  };
  return {
    decode(stored) {
      const date = parse(stored as string);
      if (!nullable || !Number.isNaN(date.getTime())) return date;
      return optional ? undefined : null;
    },
    encode(value) {
      if (!(value instanceof Date)) return undefined;
      const clock = clockIn(value);
      return isHeld(clock) ? print(clock) : `${ZERO_DATE} ${clock}`;
    },
    misfitOf: (value) => (value instanceof Date && !isHeld(clockIn(value)) ? { kind: 'year' } : undefined),
    operandOf(value): Operand | undefined {
      const clock = value instanceof Date ? clockIn(value) : Number.NaN;
      if (Number.isNaN(clock)) return undefined;
      if (isHeld(clock)) return { value: print(clock), side: clock % step === 0 ? 0 : 1, isStoredAs: true };
      return clock < FIRST_TIME ? { value: print(FIRST_TIME), side: -1 } : { value: print(END_OF_TIME - 1), side: 1 };
    },
  };
}
