import { requireLocale } from '../../../../base/text/index.ts';
import { defineArguments } from '../../../../fluid/index.ts';
import type { LocaleService } from '../../../i18n/index.ts';

export const localeArguments = defineArguments({
  forceLocale: { type: 'mixed', description: 'Formats as a locale does: this one, or with `true` the current one.' },
});

/** The locale that `forceLocale` asks for, if any. */
export function forcedLocale(forceLocale: unknown, locales: LocaleService): string | undefined {
  if (!forceLocale || forceLocale === 'false' || forceLocale === '0') return undefined;
  return /^(?:true|1)$/i.test(String(forceLocale)) ? locales.currentLocale : requireLocale(String(forceLocale));
}
