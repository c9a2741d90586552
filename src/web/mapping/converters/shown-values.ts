// A form cannot carry every value whole. What comes back as it was shown has not been changed.
import { isPlainObject } from '../../../base/values/index.ts';
import { formatPhpDate } from '../../../php/index.ts';
import type { MappingConfiguration } from '../mapping-configuration.ts';

/** A form lists these below one of its fields, to say what the browser does to the value that it was given. */
export const FIELD_TRAITS = {
  /** It drops line breaks, and may trim the rest. */
  singleLine: '__singleLine',
  /** It shows seconds, so a time without them has had them set to zero. */
  showsSeconds: '__showsSeconds',
} as const;

/** How each type of input writes a date. */
export const DATE_INPUT_FORMATS = new Map([
  ['date', 'Y-m-d'],
  ['datetime-local', 'Y-m-d\\TH:i:s'],
  ['month', 'Y-m'],
  ['week', 'o-\\WW'],
  ['time', 'H:i:s'],
]);

/** For any other field, where the application names its zone. */
export const ZONED_DATE_FORMAT = 'Y-m-d\\TH:i:sP';

/** Whether it is what a browser sends for a field that shows the value and is left alone. */
export function isAsShown(source: unknown, value: unknown, configuration: MappingConfiguration): boolean {
  if (value === null || value === undefined) return isLeftEmpty(source);
  if (value instanceof Date) return isDateAsShown(source, value, configuration);
  if (typeof value !== 'string' || typeof source !== 'string') return false;
  const shown = withLineFeeds(value).replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
  if (!configuration.lists(FIELD_TRAITS.singleLine)) return withLineFeeds(source) === shown;
  const line = shown.replaceAll('\n', '');
  return source === line || source === line.trim();
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

function isLeftEmpty(source: unknown): boolean {
  return isPlainObject(source) ? Object.values(source).every(isLeftEmpty) : source === '';
}

function isDateAsShown(source: unknown, date: Date, configuration: MappingConfiguration): boolean {
  if (Number.isNaN(date.getTime())) return source === '';
  const {
    date: text,
    dateFormat = configuration.options.dateFormat,
    ...others
  } = isPlainObject(source) ? source : { date: source };
  if (typeof text !== 'string' || text.length > 100 || Object.keys(others).length > 0) return false;
  if (typeof dateFormat === 'string' && dateFormat.length <= 100 && text === formatPhpDate(date, dateFormat))
    return true;
  const withoutSeconds = configuration.lists(FIELD_TRAITS.showsSeconds)
    ? []
    : ['Y-m-d\\TH:i', 'Y-m-d H:i', 'd.m.Y H:i', 'H:i'];
  const formats = [...DATE_INPUT_FORMATS.values(), ZONED_DATE_FORMAT, 'Y-m-d H:i:s', 'd.m.Y', ...withoutSeconds];
  return formats.some((format) => text === formatPhpDate(date, format));
}
