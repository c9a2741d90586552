import { validationError } from '../errors.ts';

const FORMAT_LENGTHS = ['default', 'full', 'long', 'medium', 'short'] as const;

/** The options by which `Number` and `DateTime` read text. */
export const LOCALE_OPTIONS = { locale: '', strictMode: true, formatLength: 'default' };

/** `de_CH` gives `de-CH`. */
export function languageTagOf(locale: string): string {
  try {
    return Intl.getCanonicalLocales(String(locale).replaceAll('_', '-'))[0]!;
  } catch {
    throw validationError('VALIDATOR_OPTIONS_INVALID', `"${locale}" is not a locale.`);
  }
}

export function formatLengthOf(formatLength: string): 'full' | 'long' | 'medium' | 'short' {
  const length = oneOf('formatLength', formatLength, FORMAT_LENGTHS);
  return length === 'default' ? 'medium' : length;
}

export function oneOf<Choice extends string>(option: string, value: string, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw validationError('VALIDATOR_OPTIONS_INVALID', `The option "${option}" must be one of ${choices.join(', ')}.`);
}

/** A pattern for the text itself, in which any kind of space stands for any other. */
export function patternFor(text: string): string {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
    .replace(/\s/g, '\\s');
}
