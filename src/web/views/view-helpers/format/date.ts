import {
  formatCldrDate,
  formatLocalizedDate,
  formatPhpDate,
  parseDateText,
  toText,
  type ZonedDate,
} from '../../../../php/index.ts';
import { defineViewHelper, type ViewHelperInstance } from '../../../../fluid/index.ts';
import type { LocaleService } from '../../../i18n/index.ts';
import { forcedLocale, localeArguments } from './locale-arguments.ts';

/** Digits, unless they read as a day such as `20240209`. */
const TIMESTAMP = /^(?!\d{4}(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])$)-?\d{1,12}$/;

export function dateViewHelper(locales: LocaleService): ViewHelperInstance {
  return defineViewHelper({
    description: 'Formats a date, by a PHP format or as a locale does.',
    contentArgument: 'date',
    arguments: {
      date: {
        type: 'mixed',
        description:
          'A Date, a timestamp in seconds (also as text), or a text such as `2024-02-09`, `20240209` or `now`.',
      },
      format: { type: 'string', default: 'Y-m-d', description: 'A format of PHP’s `date()`, used without a locale.' },
      ...localeArguments,
      localeFormatType: { type: 'string', description: 'With a locale: `date`, `time` or `datetime`.' },
      localeFormatLength: { type: 'string', description: 'With a locale: `full`, `long`, `medium` or `short`.' },
      cldrFormat: { type: 'string', description: 'With a locale: a CLDR pattern such as `d. MMMM y`.' },
    },
    render(args) {
      if (args.date == null || args.date === '') return '';
      const { date, timeZone } = zonedDateOf(args.date);
      const locale = forcedLocale(args.forceLocale, locales);
      if (locale === undefined) return formatPhpDate(date, args.format, timeZone);
      if (args.cldrFormat !== undefined) return formatCldrDate(date, args.cldrFormat, locale, timeZone);
      return formatLocalizedDate(date, locale, {
        type: args.localeFormatType,
        length: args.localeFormatLength,
        timeZone,
      });
    },
  });
}

function zonedDateOf(value: unknown): ZonedDate {
  if (value instanceof Date) return { date: value, timeZone: undefined };
  const text = toText(value).trim();
  const isTimestamp = typeof value === 'number' || TIMESTAMP.test(text);
  return isTimestamp ? { date: new Date(Number(text) * 1000), timeZone: undefined } : parseDateText(text);
}
