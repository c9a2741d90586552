import { formatNumber, isNumeric, toFloat } from '../../../../php/index.ts';
import { defineViewHelper, fluidError, type ViewHelperCollection } from '../../../../fluid/index.ts';
import { formatCurrency, formatDecimal, type LocaleService } from '../../../i18n/index.ts';
import { forcedLocale, localeArguments } from './locale-arguments.ts';

const SIZE_UNITS = ['B', 'KB', 'MB', 'GB', 'TB', 'PB', 'EB', 'ZB', 'YB'];

const numberArguments = <const Decimals, const Point, const Thousands>(
  decimals: Decimals,
  point: Point,
  thousands: Thousands,
) =>
  ({
    value: { type: 'mixed', description: 'The number. Defaults to the content.' },
    decimals: { type: 'integer', default: decimals, description: 'The number of digits after the point.' },
    decimalSeparator: { type: 'string', default: point, description: 'The decimal point.' },
    thousandsSeparator: { type: 'string', default: thousands, description: 'What stands between groups of digits.' },
    ...localeArguments,
  }) as const;

const localeFormatLength = { type: 'string', description: 'With a locale: `short` and `long` abbreviate.' } as const;

export function numberViewHelpers(locales: LocaleService): ViewHelperCollection {
  return {
    'format.number': defineViewHelper({
      description: 'Formats a number with grouped thousands.',
      contentArgument: 'value',
      arguments: { ...numberArguments(2, '.', ','), localeFormatLength },
      render(args) {
        const locale = forcedLocale(args.forceLocale, locales);
        if (locale !== undefined) return formatDecimal(toFloat(args.value), locale, args.localeFormatLength);
        return formatNumber(toFloat(args.value), args.decimals, args.decimalSeparator, args.thousandsSeparator);
      },
    }),

    'format.bytes': defineViewHelper({
      description: 'Formats a number of bytes in the largest unit that fits, by steps of 1024.',
      contentArgument: 'value',
      arguments: { ...numberArguments(0, '.', ','), localeFormatLength },
      render(args) {
        const bytes = isNumeric(args.value) ? Math.max(0, toFloat(args.value)) : 0;
        const power = Math.max(
          0,
          SIZE_UNITS.findLastIndex((_, index) => bytes >= 1024 ** index),
        );
        const size = bytes / 1024 ** power;
        const locale = forcedLocale(args.forceLocale, locales);
        const number =
          locale === undefined
            ? formatNumber(size, args.decimals, args.decimalSeparator, args.thousandsSeparator)
            : formatDecimal(size, locale, args.localeFormatLength);
        return `${number} ${SIZE_UNITS[power]}`;
      },
    }),

    'format.currency': defineViewHelper({
      description: 'Formats an amount of money.',
      contentArgument: 'value',
      arguments: {
        ...numberArguments(2, ',', '.'),
        currencySign: { type: 'string', default: '', description: 'Such as `€`. With a locale it is required.' },
        prependCurrency: { type: 'boolean', default: false, description: 'Puts the sign before the number.' },
        separateCurrency: { type: 'boolean', default: true, description: 'Puts a space between sign and number.' },
        currencyCode: { type: 'string', description: 'With a locale: the ISO 4217 code, which sets the decimals.' },
      },
      render(args) {
        const { currencySign: sign, value } = args;
        const locale = forcedLocale(args.forceLocale, locales);
        if (locale !== undefined) {
          if (sign === '') throw fluidError('FLUID_INVALID_ARGUMENT', 'With forceLocale, a currencySign is required.');
          return formatCurrency(toFloat(value), locale, sign, args.currencyCode);
        }
        const number = formatNumber(toFloat(value), args.decimals, args.decimalSeparator, args.thousandsSeparator);
        if (sign === '') return number;
        return (args.prependCurrency ? [sign, number] : [number, sign]).join(args.separateCurrency ? ' ' : '');
      },
    }),
  };
}
