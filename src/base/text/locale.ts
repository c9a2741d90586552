import { commonError } from '../errors/index.ts';

const IDENTIFIER = /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?:[-_][\w-]{1,40})?$/i;

/** Flow's spelling of a locale, such as `de_CH` or `zh_Hant_TW`, or undefined if the text is none. */
export function normalizeLocale(identifier: string): string | undefined {
  const [, language, script, region] = IDENTIFIER.exec(identifier) ?? [];
  const titleCased = script && script.charAt(0).toUpperCase() + script.slice(1).toLowerCase();
  return language && [language.toLowerCase(), titleCased, region?.toUpperCase()].filter(Boolean).join('_');
}

export function requireLocale(identifier: string): string {
  const locale = normalizeLocale(identifier);
  if (locale !== undefined) return locale;
  throw commonError('LOCALE_INVALID', `"${identifier}" is not a locale.`, { hint: 'Write it like "de" or "de_CH".' });
}

/** The locales to hand to `Intl`. For one that it does not know it would take the machine's, were English not added. */
export function intlLocalesFor(locale: string): string[] {
  return [locale.replaceAll('_', '-'), 'en'];
}
