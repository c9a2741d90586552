import { frameworkNameOf, type Dictionary } from '../../base/values/index.ts';
import { formatLocalizedDate, parseDateText, toFloat, toText } from '../../php/index.ts';
import type { PartKind } from '../../core/configuration/index.ts';
import { i18nError } from './errors.ts';
import { formatDecimal, formatPercent } from './number-formats.ts';

/** Formats the argument of a placeholder such as `{0,Acme\Shop\PriceFormatter,short}`. */
export interface PlaceholderFormatter {
  format(value: unknown, locale: string, styles: readonly string[]): string;
}

/** @param label Says where the name stands, for an error. */
export type FormatterResolver = (objectName: string, label: string) => PlaceholderFormatter;

export const PLACEHOLDER_FORMATTER: PartKind = {
  noun: 'formatter',
  methods: ['format'],
  hint: 'Use number, datetime, or the object name of a class with a format method.',
  error: (reason, details) => i18nError('I18N_FORMAT_INVALID', reason, details),
};

const BUILT_IN = new Map<string, PlaceholderFormatter['format']>([
  [
    'number',
    (value, locale, [type, length]) =>
      type === 'percent' ? formatPercent(toFloat(value), locale) : formatDecimal(toFloat(value), locale, length),
  ],
  [
    'datetime',
    (value, locale, [type, length]) => {
      const { date, timeZone } =
        value instanceof Date ? { date: value, timeZone: undefined } : parseDateText(toText(value));
      return formatLocalizedDate(date, locale, { type, length, timeZone });
    },
  ],
]);

/** Fills in `{0}`, `{name}` and `{0,number,percent}`. What an argument brings in is never read as a placeholder. */
export function fillPlaceholders(
  text: string,
  values: Readonly<Dictionary> | readonly unknown[],
  locale: string,
  resolveFormatter: FormatterResolver,
): string {
  return text.replace(/\{(?:([^{}]+)\})?/g, (placeholder, content?: string) => {
    if (content === undefined) {
      throw i18nError('I18N_PLACEHOLDER_INVALID', `A "{" in "${text}" starts no complete placeholder.`);
    }
    const [name = '', formatterName, ...styles] = content.replaceAll(' ', '').split(',');
    if (!Object.prototype.propertyIsEnumerable.call(values, name)) {
      throw i18nError('I18N_PLACEHOLDER_INVALID', `The placeholder ${placeholder} in "${text}" has no argument.`, {
        hint: `The arguments are ${Object.keys(values).join(', ')}.`,
      });
    }
    const value = (values as Dictionary)[name];
    if (formatterName === undefined) return toText(value);
    const shortName = frameworkNameOf(formatterName)?.replace(/Formatter$/, '') ?? formatterName;
    const builtIn = BUILT_IN.get(shortName.toLowerCase());
    if (builtIn) return builtIn(value, locale, styles);
    const formatter = resolveFormatter(formatterName, `The placeholder ${placeholder} in "${text}"`);
    return formatter.format(value, locale, styles);
  });
}
