import { DEFAULT_LIMITS } from '../../src/http/bodies/limits.ts';
import type { Random } from '../support/generated.ts';
import { fieldsOf, formOf, MEDIA_TYPES, multipartOf } from './encodings.ts';
import { mutate, type Syntax } from './mutation.ts';
import { varied } from './request-data.ts';

export interface FuzzedRequest {
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
}

type Format = keyof typeof MEDIA_TYPES | 'query';

/** Node.js itself refuses more than 16 KB of headers. */
const MAX_QUERY_LENGTH = 15_000;
const { bodySize, fields } = DEFAULT_LIMITS;

const FORM: Syntax = {
  tokens: '& = [ ] [] % %5B %00 %FF %ED%A0%BD + . , v v[]=1& [1000] &@format=xml &__method=PUT'.split(' '),
  pairs: [['[', ']']],
};
const SYNTAX: Readonly<Record<Format, Syntax>> = {
  query: FORM,
  form: FORM,
  json: {
    tokens: [...'{}[]",:\\ 1-e.', '\\u', '\\ud83d', 'null', '"a":1,', '[],', '"__proto__":{},'],
    pairs: [
      ['[', ']'],
      ['{"a":', '}'],
    ],
  },
  multipart: {
    tokens: [
      ...'";\\[]:',
      ...'\r\n|--|--boundary|\r\n--boundary\r\n|\r\n--boundary--|a: b\r\n'.split('|'),
      ...`; filename=""|; filename="a"|; filename*=utf-8''%|; name=v|Content-Type: text/plain; charset=x\r\n`.split(
        '|',
      ),
    ],
    pairs: [['--boundary\r\n', '\r\n\r\n']],
  },
};

const ACCEPTED = ['application/json', 'text/html', '*/*'];
const SUFFIXES = ['', '', '', '', '.json', '.xml', '.txt'];
const CHARSETS = ['utf-8', 'iso-8859-1', 'utf-16le', 'shift_jis', 'x'.repeat(10_000)];

/** @param hidden The fields that the action's form has besides `v`. */
export function generateRequest(random: Random, action: string, valid: unknown, hidden: object): FuzzedRequest {
  let v = valid;
  for (let count = random.integer(0, 2); count > 0; count--) v = varied(random, v, false);
  if (random.chance(0.15)) v = varied(random, v, true);
  let data = action === 'take/body' ? v : { ...hidden, v };
  if (random.chance(0.1)) data = varied(random, data, false);

  const format = random.pick<Format>(['query', 'form', 'json', 'json', 'multipart']);
  const encoded = encode(data, format);
  const text = random.chance(0.25) ? mutate(random, encoded, SYNTAX[format], bodySize - 1000) : encoded;
  const path = `/${action}${random.pick(SUFFIXES)}`;
  const accept = random.pick(ACCEPTED);
  if (format === 'query') return { path: `${path}?${queryOf(text)}`, headers: { accept } };
  const charset = random.chance(0.05) ? `; charset=${random.pick(CHARSETS)}` : '';
  return { path, headers: { accept, 'content-type': MEDIA_TYPES[format] + charset }, body: text };
}

function encode(data: unknown, format: Format): string {
  if (format === 'json') return jsonOf(data);
  const list = fieldsOf(Object(data), fields, format === 'query' ? MAX_QUERY_LENGTH : bodySize * 0.95);
  return format === 'multipart' ? multipartOf(list) : formOf(list);
}

function jsonOf(data: unknown): string {
  return (JSON.stringify(data) ?? '').slice(0, bodySize + 1);
}

function queryOf(text: string): string {
  const escape = (signs: string): string => Buffer.from(signs).toString('hex').replace(/../g, '%$&');
  return text
    .slice(0, MAX_QUERY_LENGTH)
    .replace(/[^!"$-~]+/g, escape)
    .slice(0, MAX_QUERY_LENGTH);
}
