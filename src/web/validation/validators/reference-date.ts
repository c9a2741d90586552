import { parseDateText, shiftDate } from '../../../php/index.ts';
import { validationError } from '../errors.ts';
import { parseIsoDate } from '../iso-date.ts';

const DURATION = /^P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const DAYS = new Set(['yesterday', 'today', 'tomorrow']);

/** Reads a date, `date/duration` or `duration/date`. The result is a function, because `now` moves on. */
export function referenceDateOf(reference: string | Date): () => Date {
  if (reference instanceof Date) return () => reference;
  const [first = '', second] = reference.split('/', 2);
  if (second === undefined) return pointInTime(first);
  const [point, duration, sign] = first.startsWith('P') ? [second, first, -1] : [first, second, 1];
  const amounts = DURATION.exec(duration)?.slice(1) ?? refuse(duration, 'an ISO 8601 duration');
  const [years = 0, months = 0, weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = amounts.map(
    (amount = '0') => sign * Number(amount),
  );
  const startAt = pointInTime(point);
  return () => shiftDate(startAt(), [years, months, weeks * 7 + days, hours, minutes, seconds]);
}

function pointInTime(text: string): () => Date {
  if (text === 'now') return () => new Date();
  if (DAYS.has(text)) return () => parseDateText(text).date;
  if (!parseIsoDate(text)) refuse(text, 'an ISO 8601 date, now, today, yesterday or tomorrow');
  // Only an execution knows the application's zone.
  return () => parseIsoDate(text)!;
}

function refuse(text: string, expected: string): never {
  throw validationError('VALIDATOR_OPTIONS_INVALID', `"${text}" is not ${expected}.`);
}
