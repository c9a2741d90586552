export { formatCldrDate, formatLocalizedDate } from './dates/cldr-date.ts';
export { formatPhpDate, parsePhpDate } from './dates/date-format.ts';
export { clockAt, parseDateText, shiftDate, type Shift, type ZonedDate } from './dates/date-text.ts';
export { regExpFromPcre } from './pcre.ts';
export { serializePhp, unserializePhp } from './serialization.ts';
