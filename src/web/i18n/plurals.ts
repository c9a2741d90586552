import { boundedMemo } from '../../base/values/index.ts';
import { intlLocalesFor } from '../../base/text/index.ts';

const CATEGORIES: readonly Intl.LDMLPluralRule[] = ['zero', 'one', 'two', 'few', 'many', 'other'];

const rulesOf = boundedMemo(200, (locale) => {
  const rules = new Intl.PluralRules(intlLocalesFor(locale));
  const { pluralCategories } = rules.resolvedOptions();
  return { rules, categories: CATEGORIES.filter((category) => pluralCategories.includes(category)) };
});

/** The forms are numbered in the order of the categories that the language has. The last one serves for any that is missing. */
export function pluralForm(forms: readonly string[], quantity: number | undefined, locale: string): string {
  if (quantity === undefined || forms.length === 1) return forms[0]!;
  const { rules, categories } = rulesOf(locale);
  return forms[categories.indexOf(rules.select(quantity))] || forms.at(-1)!;
}
