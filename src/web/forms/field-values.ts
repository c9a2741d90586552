import { formatPhpDate, resolveTimeZone, toText } from '../../php/index.ts';
import { hasDecimalComma } from '../i18n/index.ts';
import { DATE_INPUT_FORMATS, FIELD_TRAITS, looksGrouped, ZONED_DATE_FORMAT } from '../mapping/index.ts';

/** A value as a field holds it. Unlike a template's output, a number has all of its digits. */
export function fieldTextOf(value: unknown, inputType = ''): string {
  if (typeof value === 'number' && Number.isFinite(value)) return String(value);
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return toText(value);
  const format = DATE_INPUT_FORMATS.get(inputType);
  if (format) return formatPhpDate(value, format).replace(/:00$/, '');
  return resolveTimeZone() === undefined ? toText(value) : formatPhpDate(value, ZONED_DATE_FORMAT);
}

/** Whether an input may be for a number that the visitor writes with a comma. One that shows `1.234` takes it back. */
export function takesDecimalComma(value: unknown, inputType: string, locale: () => string): boolean {
  const isNumeric = value == null || typeof value === 'number' || (typeof value === 'string' && !/[^\d.-]/.test(value));
  const isTypedFreely = /^(?:text|tel|search)$/i.test(inputType);
  return isNumeric && isTypedFreely && !looksGrouped(String(value)) && hasDecimalComma(locale());
}

/** What the mapper must know of an input to tell whether its value comes back untouched. */
export function traitOf(value: unknown, inputType: string): string | undefined {
  if (value instanceof Date) {
    const showsSeconds = /:\d\d:\d\d$/.test(fieldTextOf(value, inputType)) && DATE_INPUT_FORMATS.has(inputType);
    return showsSeconds ? FIELD_TRAITS.showsSeconds : undefined;
  }
  if (typeof value !== 'string' || inputType === 'hidden') return undefined;
  const isTrimmed = (inputType === 'email' || inputType === 'url') && value !== value.trim();
  return isTrimmed || /[\r\n]/.test(value) ? FIELD_TRAITS.singleLine : undefined;
}
