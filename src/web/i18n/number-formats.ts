import { boundedMemo } from '../../base/values/index.ts';
import { intlLocalesFor } from '../../base/text/index.ts';
import { i18nError } from './errors.ts';

const formatterByKey = boundedMemo(500, (key) => {
  const [locale, options] = JSON.parse(key) as [string, Intl.NumberFormatOptions];
  return new Intl.NumberFormat(intlLocalesFor(locale), options);
});

function formatterFor(locale: string, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  return formatterByKey(JSON.stringify([locale, { signDisplay: 'negative', ...options }]));
}

/** @param length `short` and `long` give 1.2K and 1.2 thousand. */
export function formatDecimal(number: number, locale: string, length = 'default'): string {
  if (length === 'short' || length === 'long') {
    return formatterFor(locale, { notation: 'compact', compactDisplay: length }).format(number);
  }
  if (length === 'default' || length === 'medium' || length === 'full') return formatterFor(locale, {}).format(number);
  throw i18nError(
    'I18N_FORMAT_INVALID',
    `The format length "${length}" is not one of default, full, long, medium, short.`,
  );
}

export function hasDecimalComma(locale: string): boolean {
  return formatterFor(locale, {}).format(0.5).includes(',');
}

export function formatPercent(number: number, locale: string): string {
  return formatterFor(locale, { style: 'percent' }).format(number);
}

/** @param code The ISO 4217 code, which decides the number of decimals. */
export function formatCurrency(amount: number, locale: string, sign: string, code = 'USD'): string {
  if (!/^[a-z]{3}$/i.test(code)) throw i18nError('I18N_FORMAT_INVALID', `"${code}" is not a currency code.`);
  const digits = formatterFor('en', { style: 'currency', currency: code }).resolvedOptions().maximumFractionDigits;
  // The dollar sign only holds the place: around a symbol, unlike a code, Intl adds no space of its own.
  const formatter = formatterFor(locale, {
    style: 'currency',
    currency: 'USD',
    currencyDisplay: 'narrowSymbol',
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return formatter
    .formatToParts(amount)
    .map(({ type, value }) => (type === 'currency' ? sign : value))
    .join('');
}
