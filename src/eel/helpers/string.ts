import { decodeBase64, encodeBase64, encodeUrlPart, escapeHtml, isEntityName } from '../../base/text/index.ts';
import {
  changeCase,
  collectionFrom,
  entriesOf,
  isCollection,
  sprintf,
  stripTags,
  toBoolean,
  toFloat,
  toInteger,
  trim,
  valuesOf,
} from '../../php/index.ts';
import { asCollection, asInteger, asText } from '../values.ts';
import { crop, cropAtSentence, cropAtWord } from './cropping.ts';
import { defineHelper } from './define-helper.ts';
import { md5, sha1 } from './digests.ts';
import { pregMatch, pregMatchAll, pregReplace, pregSplit } from './patterns.ts';

const characters = (text: unknown): string[] => [...asText(text)];
const between = (text: unknown, start: number, end?: number): string => characters(text).slice(start, end).join('');
/** A position that is null stands for the end, and a negative one for the start. */
const position = (value: unknown): number => (value === null ? Infinity : Math.max(0, asInteger(value)));
const onText = (transform: (text: string) => unknown) => (text: unknown) => transform(asText(text));

/** Positions and lengths count characters, not UTF-16 units. */
export const stringHelper = defineHelper('String', {
  length: (text: unknown) => characters(text).length,
  charAt: (text: unknown, index: unknown) => characters(text)[asInteger(index)] ?? '',
  substr: (text: unknown, start: unknown, length: unknown = null) =>
    between(between(text, asInteger(start)), 0, position(length)),
  substring(text: unknown, start: unknown, end: unknown = null) {
    const bounds = [position(start ?? 0), position(end)];
    return between(text, Math.min(...bounds), Math.max(...bounds));
  },
  indexOf: (text: unknown, search: unknown, from: unknown = 0) =>
    characterIndex(text, asText(text).indexOf(asText(search), between(text, 0, position(from ?? 0)).length)),
  lastIndexOf: (text: unknown, search: unknown, to: unknown = null) =>
    characterIndex(text, between(text, 0, position(to)).lastIndexOf(asText(search))),
  startsWith: (text: unknown, search: unknown, start: unknown = 0) =>
    between(text, position(start ?? 0)).startsWith(asText(search)),
  endsWith: (text: unknown, search: unknown, end: unknown = null) =>
    between(text, 0, position(end)).endsWith(asText(search)),
  isBlank: onText((text) => trim(text) === ''),
  wordCount: onText((text) => text.replace(/[!-@[-`{-~]/g, '').match(/[^ \t-\r]+/g)?.length ?? 0),

  replace,
  split,
  trim: (text: unknown, list: unknown = null) => trim(asText(text), list === null ? undefined : asText(list)),
  format: (format: unknown, values: unknown) => sprintf(asText(format), valuesOf(asCollection(values))),
  toLowerCase: onText((text) => changeCase(text, 'lower')),
  toUpperCase: onText((text) => changeCase(text, 'upper')),
  firstLetterToLowerCase: onText((text) => changeCase(text, 'uncapital')),
  firstLetterToUpperCase: onText((text) => changeCase(text, 'capital')),
  crop,
  cropAtWord,
  cropAtSentence,
  pregMatch,
  pregMatchAll,
  pregReplace,
  pregSplit,

  stripTags: (text: unknown, allowedTags: unknown = '') => stripTags(asText(text), asText(allowedTags)),
  nl2br: onText((text) => text.replace(/\r\n|\n\r|\n|\r/g, '<br />$&')),
  htmlSpecialChars: (text: unknown, preserveEntities: unknown = false) =>
    asText(text).replace(/&(#\d+|#x[\da-f]+|\w+);|[&<>]/gi, (match, name?: string) =>
      name && toBoolean(preserveEntities) && (name.startsWith('#') || isEntityName(name)) ? match : escapeHtml(match),
    ),
  rawUrlEncode: onText(encodeUrlPart),
  rawUrlDecode: onText((text) => text.replace(/(?:%[\da-f]{2})+/gi, decodePercentEncoding)),
  base64encode: onText(encodeBase64),
  base64decode: (text: unknown, isStrict: unknown = false) =>
    toBoolean(isStrict) && !/^[a-z\d+/]*={0,2}$/i.test(asText(text).replace(/\s/g, ''))
      ? false
      : decodeBase64(asText(text)),
  md5: onText(md5),
  sha1: onText(sha1),
  chr: (code: unknown) => String.fromCharCode(toInteger(code) & 255),
  ord: onText((text) => new TextEncoder().encode(text)[0] ?? 0),

  toString: asText,
  toInteger,
  toFloat,
  toBoolean: onText((text) => text.toLowerCase() === 'true' || toInteger(text) === 1),
});

function characterIndex(text: unknown, offset: number): number {
  return offset < 0 ? -1 : characters(asText(text).slice(0, offset)).length;
}

/** Each argument may be a list: several texts, several searches in turn, and a replacement for each. */
function replace(text: unknown, search: unknown, replacement: unknown): unknown {
  if (isCollection(text))
    return collectionFrom(entriesOf(text).map(([key, item]) => [key, replace(item, search, replacement)]));
  if (!isCollection(search)) return replace(text, [search], asText(replacement));
  return valuesOf(search)
    .map(asText)
    .reduce((result, needle, index) => {
      const substitute = asText(isCollection(replacement) ? valuesOf(replacement)[index] : replacement);
      return needle === '' ? result : result.split(needle).join(substitute);
    }, asText(text));
}

/** With a limit the last part holds the rest, and a negative limit drops parts from the end. */
function split(text: unknown, separator: unknown = null, limit: unknown = null): string[] {
  if (separator === null) return [asText(text)];
  const parts = separator === '' ? characters(text) : asText(text).split(asText(separator));
  const count = limit === null ? parts.length : asInteger(limit);
  if (separator === '' || count < 0 || count >= parts.length) return parts.slice(0, count);
  const last = Math.max(0, count - 1);
  return [...parts.slice(0, last), parts.slice(last).join(asText(separator))];
}

function decodePercentEncoding(encoded: string): string {
  const bytes = Uint8Array.from(encoded.slice(1).split('%'), (digits) => Number.parseInt(digits, 16));
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}
