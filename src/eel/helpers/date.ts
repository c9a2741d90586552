import { MillraceError } from '../../base/errors/index.ts';
import { requireLocale } from '../../base/text/index.ts';
import {
  formatCldrDate,
  formatLocalizedDate,
  formatPhpDate,
  isNumeric,
  parseDateText,
  parsePhpDate,
} from '../../php/index.ts';
import { asText, invalidValue } from '../values.ts';
import { DateInterval } from './date-interval.ts';
import { defineHelper } from './define-helper.ts';

const field = (letter: string) => (date: unknown) => Number(formatPhpDate(asDate(date), letter));
const localized =
  (type: string) =>
  (date: unknown, length: unknown = null, locale: unknown = null) =>
    formatLocalizedDate(asDate(date), asLocale(locale), { type, length: asText(length) });

export const dateHelper = defineHelper('Date', {
  create: (text: unknown) => parseDateText(asText(text)).date,
  now: () => new Date(),
  today: () => parseDateText('today').date,
  parse(text: unknown, format: unknown) {
    try {
      return parsePhpDate(asText(text), asText(format));
    } catch (error) {
      if (error instanceof MillraceError && error.code === 'DATE_INVALID') return false;
      throw error;
    }
  },
  format: (date: unknown, format: unknown) =>
    date instanceof DateInterval ? date.format(asText(format)) : formatPhpDate(asDate(date), asText(format)),
  formatCldr: (date: unknown, pattern: unknown, locale: unknown = null) =>
    formatCldrDate(asDate(date), asText(pattern), asLocale(locale)),
  formatCldrDate: localized('date'),
  formatCldrTime: localized('time'),
  formatCldrDateTime: localized('datetime'),
  add: (date: unknown, interval: unknown) => asInterval(interval).appliedTo(asDate(date), 1),
  subtract: (date: unknown, interval: unknown) => asInterval(interval).appliedTo(asDate(date), -1),
  diff: (from: unknown, to: unknown) => DateInterval.between(asDate(from), asDate(to)),
  year: field('Y'),
  month: field('n'),
  dayOfMonth: field('j'),
  hour: field('G'),
  minute: field('i'),
  second: field('s'),
});

function asDate(value: unknown): Date {
  if (value instanceof Date) return value;
  if (value === 'now') return new Date();
  if (isNumeric(value)) return new Date(Number(value) * 1000);
  throw invalidValue('a date, a timestamp or "now"', value);
}

function asInterval(value: unknown): DateInterval {
  return value instanceof DateInterval ? value : DateInterval.parse(asText(value));
}

function asLocale(value: unknown): string {
  return requireLocale(asText(value ?? 'en'));
}
