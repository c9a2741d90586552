import { validationError } from '../errors.ts';
import { parseIsoDate } from '../iso-date.ts';

const DURATION = /^P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const DAYS_FROM_TODAY = new Map([
  ['yesterday', -1],
  ['today', 0],
  ['tomorrow', 1],
]);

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
  return () => {
    const date = startAt();
    date.setFullYear(date.getFullYear() + years, date.getMonth() + months, date.getDate() + weeks * 7 + days);
    return new Date(date.getTime() + ((hours * 60 + minutes) * 60 + seconds) * 1000);
  };
}

function pointInTime(text: string): () => Date {
  if (text === 'now') return () => new Date();
  const days = DAYS_FROM_TODAY.get(text);
  if (days !== undefined) {
    return () => {
      const now = new Date();
      return new Date(now.getFullYear(), now.getMonth(), now.getDate() + days);
    };
  }
  const time = parseIsoDate(text)?.getTime() ?? refuse(text, 'an ISO 8601 date, now, today, yesterday or tomorrow');
  return () => new Date(time);
}

function refuse(text: string, expected: string): never {
  throw validationError('VALIDATOR_OPTIONS_INVALID', `"${text}" is not ${expected}.`);
}
