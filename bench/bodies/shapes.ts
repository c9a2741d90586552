// The worst bodies that the default limits admit, each with a valid one of the same size.
import { DEFAULT_LIMITS } from '../../src/http/bodies/limits.ts';
import { MEDIA_TYPES, multipartOf, Upload, type Field } from '../../test/fuzz/encodings.ts';

export interface Shape {
  readonly name: string;
  /** Of the application in test/fuzz/target.ts. */
  readonly action: string;
  readonly mediaType: string;
  /** How many items, fields or characters the limits admit. */
  readonly most: number;
  worst(count: number): string;
  valid(count: number): string;
}

type Bodies = Pick<Shape, 'worst' | 'valid'>;

const { fields, files, keyLength, listItems } = DEFAULT_LIMITS;
const BYTES = DEFAULT_LIMITS.bodySize - 100_000;
const VALUES = DEFAULT_LIMITS.jsonValues - 10;
const LONG_KEYS = Math.floor(BYTES / (keyLength + 80));

const times = <T>(count: number, item: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => item(index));
const numbered = (index: number): string => String(index).padStart(6, '0');
const longKey = (sign: string, index: number): string => sign.repeat(keyLength - 6) + numbered(index);

const shapeIn =
  (format: keyof typeof MEDIA_TYPES, label: string, parameters = '') =>
  (name: string, action: string, most: number, bodies: Bodies): Shape => ({
    name: `${label}: ${name}`,
    action,
    mediaType: MEDIA_TYPES[format] + parameters,
    most,
    ...bodies,
  });
const json = shapeIn('json', 'JSON');
const form = shapeIn('form', 'form');
const legacyForm = shapeIn('form', 'form in Latin-1', '; charset=iso-8859-1');
const multipart = shapeIn('multipart', 'multipart');

/** Both bodies from one pattern. */
function twins<T>(worst: T, valid: T, write: (part: T, count: number) => string): Bodies {
  return { worst: (count) => write(worst, count), valid: (count) => write(valid, count) };
}

const list = (item: string, count: number): string => `{"v":[${times(count, () => item).join(',')}]}`;
const filled = (sign: string, count: number): string => sign.repeat(count / sign.length);
const text = (sign: string, count: number): string => `v=${filled(sign, count)}`;
const jsonText = (sign: string, count: number): string => `{"v":"${filled(sign, count)}"}`;
const repeated = (field: (index: number) => string, count: number): string => times(count, field).join('&');
const parts = (field: (index: number) => Field, count: number): string => multipartOf(times(count, field));
const file = (sign: string, count: number): string =>
  multipartOf([['v[]', new Upload('a', 'a/b', filled(sign, count))]]);
const lines = (item: string, count: number): string =>
  `{"v":{"customer":"a","lines":[${times(count, () => item).join(',')}]}}`;

export const SHAPES: readonly Shape[] = [
  json('every item is wrong', 'integers', VALUES, twins('"x"', '123', list)),
  json(
    'every object breaks rules',
    'order',
    VALUES / 2,
    twins('{"name":"","count":0 }', '{"name":"a","count":1}', lines),
  ),
  json('every item fails a schema', 'zod', VALUES / 2, twins('{"name":"","other":1 }', '{"name":"a","count":1}', list)),
  json(
    'every item fails a check of Zod',
    'zod',
    VALUES / 2,
    twins('{"name":"","count":1 }', '{"name":"a","count":1}', list),
  ),
  json('no member of a union fits', 'union', VALUES, twins('"x"', '"1"', list)),
  json('errors under keys of dots', 'record', LONG_KEYS, {
    worst: (count) => `{"v":{${times(count, (index) => `"${longKey('.', index)}":["x"]`).join(',')}}}`,
    valid: (count) => `{"v":{${times(count, (index) => `"${longKey('a', index)}":[123]`).join(',')}}}`,
  }),
  json(
    'lists with commas',
    'grid',
    199,
    twins(`"${'1,'.repeat(listItems - 1)}1"`, `[${'1,'.repeat(listItems - 1)}1]`, list),
  ),
  json(
    'deepest nesting',
    'anything',
    6600,
    twins(`${'['.repeat(30)}1${']'.repeat(30)}`, `[${'[1,2],'.repeat(9)}[1,2]]`, list),
  ),
  json('keys that are large indexes', 'records', VALUES, twins('{"1000":1}', '{"abcd":1}', list)),
  json('forbidden keys', 'anything', VALUES, twins('{"__proto__":1}', '{"something":1}', list)),
  json('a text of escapes', 'anything', BYTES, twins('\\u0061', 'a', jsonText)),
  json('nothing but line ends', 'anything', BYTES, {
    worst: (count) => `{"v":${'\r'.repeat(count)}1}`,
    valid: (count) => jsonText('a', count),
  }),
  form(
    'every field is wrong',
    'integers',
    fields,
    twins(
      () => 'v[]=x',
      () => 'v[]=1',
      repeated,
    ),
  ),
  form(
    'deepest nesting',
    'anything',
    fields / 7,
    twins(
      () => `v${'[]'.repeat(31)}=1`,
      (index) => times(4, (at) => `v[${index}][${at}]=1234`).join('&'),
      repeated,
    ),
  ),
  form(
    'keys that are large indexes',
    'records',
    fields,
    twins(
      () => 'v[][1000]=1',
      () => 'v[][abcd]=1',
      repeated,
    ),
  ),
  form(
    'errors under keys of dots',
    'map',
    LONG_KEYS,
    twins(
      (index) => `v[${longKey('.', index)}]=x`,
      (index) => `v[${longKey('a', index)}]=1`,
      repeated,
    ),
  ),
  form('a text of spaces', 'anything', BYTES, twins('+', 'a', text)),
  form('stray percent signs', 'anything', BYTES, twins('%', 'a', text)),
  form('escapes that are no UTF-8', 'anything', BYTES, twins('%FF', 'a', text)),
  form('nothing but separators', 'anything', BYTES, twins('&', 'a', text)),
  legacyForm('a text of escapes', 'anything', BYTES, twins('%E4a', 'a', text)),
  multipart(
    'every field is wrong',
    'integers',
    fields,
    twins<() => Field>(
      () => ['v[]', 'x'],
      () => ['v[]', '1'],
      parts,
    ),
  ),
  multipart(
    'errors under keys of dots',
    'map',
    LONG_KEYS,
    twins<(index: number) => Field>(
      (index) => [`v[${longKey('.', index)}]`, 'x'],
      (index) => [`v[${longKey('a', index)}]`, '1'],
      parts,
    ),
  ),
  multipart(
    'long headers',
    'anything',
    files,
    twins<() => Field>(
      () => [`v[]"${';a=b'.repeat(20_000)}; c="`, '1'],
      () => ['v[]', 'a'.repeat(80_000)],
      parts,
    ),
  ),
  multipart('a file of near boundaries', 'files', BYTES, twins('\r\n--boundar', 'a', file)),
  multipart('a file of line ends', 'files', BYTES, twins('\r', 'a', file)),
];
