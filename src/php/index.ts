export { formatCldrDate, formatLocalizedDate } from './dates/cldr-date.ts';
export { formatPhpDate, parsePhpDate } from './dates/date-format.ts';
export { clockAt, parseDateText, shiftDate, type Shift, type ZonedDate } from './dates/date-text.ts';
export { instantOf, isTimeZone, offsetAt, provideTimeZone, resolveTimeZone } from './dates/time-zone.ts';
export { encodeJson } from './formatting/json.ts';
export { formatNumber, round, roundHalfUp, ROUNDING_MODES } from './formatting/number.ts';
export { sprintf } from './formatting/printf.ts';
export { stripTags } from './formatting/strip-tags.ts';
export { CASE_MODES, changeCase, trim } from './formatting/text.ts';
export { regExpFromPcre } from './pcre.ts';
export { serializePhp, unserializePhp } from './serialization.ts';
export {
  collectionFrom,
  dictionaryOf,
  entriesOf,
  isCollection,
  isList,
  sizeOf,
  valuesOf,
  type Entry,
  type FluidCollection,
} from './values/collections.ts';
export { compare, looseEquals, strictEquals } from './values/comparison.ts';
export {
  describeValue,
  isNumeric,
  isScalar,
  isStringable,
  toBoolean,
  toFloat,
  toInteger,
  toText,
} from './values/conversion.ts';
