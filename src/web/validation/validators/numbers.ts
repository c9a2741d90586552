import { checkThat, defineValidator, scalarTextOf } from '../check.ts';
import { builtInError } from '../messages.ts';
import { formatLengthOf, languageTagOf, LOCALE_OPTIONS, oneOf, patternFor } from './locale-option.ts';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INTEGER = /^[ \t-\r]*([+-]?(?:0|[1-9]\d{0,18}))[ \t-\r]*$/;

export const numberValidators = {
  Float: defineValidator({
    compile: () =>
      checkThat(
        (value) =>
          !(typeof value === 'string' ? DECIMAL.test(value) : Number.isFinite(value)) && builtInError(1221560288),
      ),
  }),

  Integer: defineValidator({
    compile: () =>
      checkThat((value) => {
        const digits = INTEGER.exec(scalarTextOf(value) ?? '')?.[1];
        const fits = digits !== undefined && BigInt.asIntN(64, BigInt(digits)) === BigInt(digits);
        return !fits && builtInError(1221560494);
      }),
  }),

  NumberRange: defineValidator({
    options: { minimum: 0, maximum: Infinity },
    compile(options) {
      const minimum = Math.min(options.minimum, options.maximum);
      const maximum = Math.max(options.minimum, options.maximum);
      return checkThat((value) => {
        const isNumeric = typeof value === 'bigint' || (typeof value === 'string' && DECIMAL.test(value.trim()));
        const number = isNumeric ? Number(value) : value;
        if (typeof number !== 'number' || Number.isNaN(number)) return builtInError(1221563685);
        return (number < minimum || number > maximum) && builtInError(1221561046, minimum, maximum);
      });
    },
  }),

  Number: defineValidator({
    options: { ...LOCALE_OPTIONS, formatType: 'decimal' },
    compile({ locale, strictMode, formatLength, formatType }, { defaultLocale }) {
      formatLengthOf(formatLength);
      const isPercent = oneOf('formatType', formatType, ['decimal', 'percent', 'currency']) === 'percent';
      const strictPattern = numberPatternFor(languageTagOf(locale || defaultLocale), isPercent);
      const pattern = strictMode ? strictPattern : /\d/;
      return checkThat((value) => {
        const isValid = (!isPercent && Number.isFinite(value)) || pattern.test(scalarTextOf(value) ?? '');
        return !isValid && builtInError(isPercent ? 1281452093 : 1281452094);
      });
    },
  }),
};

/** How the locale writes numbers. Group separators may stand anywhere among the whole digits, or be left out. */
function numberPatternFor(locale: string, isPercent: boolean): RegExp {
  const format = new Intl.NumberFormat(locale, { style: isPercent ? 'percent' : 'decimal', numberingSystem: 'latn' });
  const parts = format.formatToParts(-1234567.5);
  const group = patternFor(parts.find(({ type }) => type === 'group')?.value ?? ',');
  const firstDigits = parts.findIndex(({ type }) => type === 'integer');
  const patterns = parts.map(({ type, value }, index) => {
    if (index === firstDigits) return `(?:${group})*\\d[\\d${group}]*`;
    if (type === 'minusSign') return `[${value}-]?`;
    if (type === 'decimal') return `(?:${patternFor(value)}\\d{1,3})?`;
    return type === 'literal' || type === 'percentSign' ? patternFor(value) : '';
  });
  return new RegExp(`^${patterns.join('')}$`);
}
