import { DEFAULT_LIMITS } from '../../src/http/bodies/limits.ts';
import type { Random } from '../support/generated.ts';
import { Upload } from './encodings.ts';
import { magnitude, ODD_TEXTS } from './mutation.ts';

/** The identifiers of what the target has stored. */
export interface Stored {
  readonly tag: string;
  readonly post: string;
}

const { bodySize, jsonValues, depth, keyLength, listItems } = DEFAULT_LIMITS;

const SIGNS = [...'a1.,%+"\\<& \r\n\0[]@-/ä日😀', '\ud83d', 'a.', '1,', '%41', '%E4a', '<a', 'a@', '][', '{0}'];
const KEYS = [
  '',
  ...'0 1 1000 999999 4294967295 -1 * a.b name kind children @format @action'.split(' '),
  ...'__identity __type __upload __collectionName originallySubmittedResource'.split(' '),
  ...'__referrer __trustedProperties __csrfToken __method --plugin'.split(' '),
  ...'date dateFormat timezone year month day hour'.split(' '),
];
const VALUES: unknown[] = [
  ...JSON.parse('[null, true, false, 0, -1, 1.5, 1e21, 1e308, 9007199254740992, "", " ", [], {}, [[]], [null], [{}]]'),
  ...'x 1 1,2 json xml 0000-00-00 2026-02-30 +275760-09-14 999999999999 Y-m-d U e \\ Europe/Nowhere'.split(' '),
  ...'Acme\\Site\\Domain\\Model\\Shape Acme\\Site\\Domain\\Model\\Post Millrace\\PersistenceManager'.split(' '),
];

/** A valid `v` for each action of the target. */
export function validArguments({ tag, post }: Stored): Record<string, unknown> {
  const line = { name: 'Tea', count: 2, contact: 'a@example.com', due: '2026-03-01' };
  const order = { customer: 'Ada', note: 'Soon', lines: [line, line], extras: { gift: line } };
  const image = new Upload('a.png', 'image/png', 'png');
  return {
    'take/text': 'Grüße',
    'take/number': 1.5,
    'take/integer': 7,
    'take/bigint': '12345678901234567890',
    'take/boolean': true,
    'take/choice': 's',
    'take/date': { date: '01.03.2026', dateFormat: 'd.m.Y', hour: 1, minute: 2, timezone: 'Europe/Berlin' },
    'take/anything': { a: [1] },
    'take/integers': [1, 2],
    'take/dates': ['2026-03-01T12:00:00Z', { year: 2026, month: 3, day: 1 }],
    'take/grid': [[1, 2], '3,4'],
    'take/words': ['a,b', ['c']],
    'take/addresses': ['a@example.com'],
    'take/either': [tag, post],
    'take/record': { a: [1], b: '2,3' },
    'take/records': [{ a: 1 }, { 1000: 2 }],
    'take/map': { a: true },
    'take/union': [1, 's', '2026-03-01', [2], { kind: 'b', b: 'x' }],
    'take/filter': { text: 'a', limit: 3, tags: ['b'] },
    'take/emails': ['a@example.com', { address: 'b@example.com' }],
    'take/shapes': [{ __type: 'Acme\\Site\\Domain\\Model\\Circle', radius: 2 }],
    'take/order': order,
    'take/body': order,
    'take/folder': { name: 'a', children: [{ name: 'b', children: [{ name: 'c' }] }], parent: { name: 'd' } },
    'take/drafts': [{ name: 'Tea', count: 2 }],
    'take/tags': [tag, { __identity: { name: 'news' } }, { name: 'new' }],
    'take/post': { __identity: post, title: 'Changed', rank: 1, tag: { __identity: tag } },
    'take/files': [image, image],
    'take/resource': image,
    'take/zod': [{ name: 'Tea', count: 2 }],
    'take/valibot': { x: 'a' },
    'echo/text': 'März',
    'form/create': { title: 'Second', rank: 2, published: 1, image },
  };
}

/** The data with one place in it changed. */
export function varied(random: Random, data: unknown, isExtreme: boolean): unknown {
  const keys = typeof data === 'object' && data !== null && !(data instanceof Upload) ? Object.keys(data) : [];
  if (keys.length === 0 || random.chance(0.35)) return isExtreme ? extreme(random, data) : odd(random, data);
  const key = random.pick(keys);
  const copy = Array.isArray(data) ? [...data] : { ...(data as object) };
  return Object.assign(copy, { [key]: varied(random, (data as Record<string, unknown>)[key], isExtreme) });
}

function odd(random: Random, data: unknown): unknown {
  const text = (): string => random.pick(ODD_TEXTS);
  const value = (): unknown => (random.chance(0.7) ? random.pick(VALUES) : text());
  const key = (): string => (random.chance(0.8) ? random.pick(KEYS) : text());
  return random.pick<() => unknown>([
    value,
    value,
    () => (typeof data === 'string' ? data + text() : [data]),
    () => ({ [key()]: data }),
    () => ({ ...(typeof data === 'object' && data), [key()]: value() }),
    () => new Upload(`${text()}.${text()}`, random.pick(['image/png', '', 'a/b; charset=x', text()]), text()),
  ])();
}

function extreme(random: Random, data: unknown): unknown {
  // Mostly at a limit, or else just past it or anywhere below.
  const upTo = (limit: number): number => random.pick([limit - 2, limit - 2, limit + 1, magnitude(random, limit)]);
  const text = (length: number): string => {
    const sign = random.pick(SIGNS);
    return sign.repeat(Math.max(1, length / Buffer.byteLength(sign)));
  };
  const nested = (levels: number, item: unknown): unknown => {
    const key = random.pick([undefined, 'parent', '1000', text(upTo(keyLength)), text(3)]);
    return Array.from({ length: levels }).reduce((inner) => (key === undefined ? [inner] : { [key]: inner }), item);
  };
  const member = typeof data === 'object' && data !== null ? (random.pick(Object.values(data)) ?? data) : data;
  const item = random.pick<() => unknown>([
    () => member,
    () => member,
    () => varied(random, member, false),
    () => random.pick(['x', {}, [], null, ['x'], { 1000: 1 }]),
    () => '1,'.repeat(upTo(listItems)),
    () => nested(upTo(depth - 3), member),
  ])();
  const itemJson = JSON.stringify(item) ?? '';
  const itemValues = Math.max(itemJson.split(',').length, itemJson.split(/[[{]/).length - 1);
  const countFor = (keySize: number): number =>
    Math.max(
      1,
      upTo(
        Math.floor(Math.min(jsonValues / itemValues, bodySize / (Buffer.byteLength(itemJson) + keySize + 1)) * 0.99),
      ),
    );
  const list = (): unknown[] => Array.from({ length: countFor(0) }, () => item);
  const record = (prefix: string): object =>
    Object.fromEntries(Array.from({ length: countFor(prefix.length + 9) }, (_, index) => [prefix + index, item]));
  return random.pick<() => unknown>([
    list,
    list,
    () => record(random.pick(['', 'k', '9'])),
    () => record(text(upTo(keyLength - 8))),
    () => ({ [text(random.chance(0.7) ? upTo(keyLength) : upTo(bodySize - 1000))]: random.pick([item, list()]) }),
    () => nested(upTo(depth - 3), random.pick([item, list()])),
    () => text(upTo(bodySize - 2000)) + random.pick(['', '!', '日']),
    () => random.pick([...'"<&']).repeat(upTo(bodySize - 2000)) + '日',
    () => new Upload(text(upTo(100_000)), random.pick(['image/png', text(50_000)]), text(upTo(100_000))),
  ])();
}
