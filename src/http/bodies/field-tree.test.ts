import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { MillraceError } from '../../base/errors/errors.ts';
import { FieldTree } from './field-tree.ts';
import { parseUrlEncoded } from './url-encoded.ts';
import { DEFAULT_LIMITS } from './limits.ts';
import { UploadedFile } from '../messages/uploaded-file.ts';

test("reads PHP's field names", () => {
  const cases = {
    'a=1&b=x+y%21&c': { a: '1', b: 'x y!', c: '' },
    'a=1&a=2': { a: '2' },
    'a[b][]=1&a[b][]=2&a%5Bc%5D=3': { a: { b: ['1', '2'], c: '3' } },
    'a[1]=y&a[0]=x': { a: ['x', 'y'] },
    'a[5]=x&a[]=y': { a: { 5: 'x', 6: 'y' } },
    'a[][x]=1&a[][x]=2': { a: [{ x: '1' }, { x: '2' }] },
    'a=&a[]=1': { a: ['1'] },
    'a[b]=1&a=2': { a: '2' },
    'a[b=1&[x]=2&&=3': { 'a[b': '1' },
    'a=%zz%&b=%E4': { a: '%zz%', b: '\uFFFD' },
  };
  for (const [query, expected] of Object.entries(cases)) assert.deepEqual(parseUrlEncoded(query), expected, query);
});

test('names that lead to a prototype change nothing', () => {
  const data = parseUrlEncoded('__proto__[x]=1&a[__proto__][x]=1&constructor[prototype][x]=1&b=2');
  assert.deepEqual(data, { b: '2' });
  assert.equal({}.x, undefined);
});

test('refuses what is past a limit, and names the setting', () => {
  const limits = { ...DEFAULT_LIMITS, fields: 2, depth: 3, arrayIndex: 9 };
  assert.deepEqual(parseUrlEncoded('a[9][c]=1&b=2', limits), { a: { 9: { c: '1' } }, b: '2' });
  assert.throws(() => parseUrlEncoded('a&b&c', limits), { status: 400, hint: /limits\.fields/ });
  assert.throws(() => parseUrlEncoded('a[b][c][d]=1', limits), { status: 400, hint: /limits\.depth/ });
  assert.throws(() => parseUrlEncoded('a[10]=1', limits), { status: 400, hint: /limits\.arrayIndex/ });
});

test('a file and fields of the same name make one argument, in either order', () => {
  const file = new UploadedFile({ filename: 'a', mediaType: 'text/plain', size: 0, sha1: '', path: '' });
  const entries = [
    ['image', file],
    ['image[note]', 'x'],
  ];
  for (const order of [entries, entries.toReversed()]) {
    const fields = new FieldTree(DEFAULT_LIMITS);
    for (const [name, value] of order) fields.add(name, value);
    assert.deepEqual(fields.toData(), { image: { note: 'x', __upload: file } });
  }
});

test('any text is read or refused with a 400', () => {
  const unit = fc.constantFrom('a', '0', '99999999', '[', ']', '[]', '=', '&', '%', '%5B', '+', '__proto__', '\ud800');
  const property = fc.property(fc.string({ unit, maxLength: 40 }), (text) => {
    try {
      return Object.getPrototypeOf(parseUrlEncoded(text)) === Object.prototype;
    } catch (error) {
      return error instanceof MillraceError && error.status === 400;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('reads back what URLSearchParams writes', () => {
  const fields = fc.dictionary(fc.stringMatching(/^[a-z]{1,5}$/), fc.string({ unit: 'grapheme' }), {
    noNullPrototype: true,
  });
  const property = fc.property(fields, (data) =>
    assert.deepEqual(parseUrlEncoded(`${new URLSearchParams(data)}`), data),
  );
  fc.assert(property, { seed: 1 });
});

test('a stray percent sign leaves the other letters as they are', () => {
  assert.deepEqual(parseUrlEncoded('größe%=Grüße+日本+5%&b=%C3%A4%4😀%'), { 'größe%': 'Grüße 日本 5%', b: 'ä%4😀%' });
});

test('the groups that nested names open are limited with the fields', () => {
  const limits = { ...DEFAULT_LIMITS, fields: 2 };
  assert.ok(parseUrlEncoded('a[][][][][]&b[][][][][]', limits));
  assert.throws(() => parseUrlEncoded('a[][][][][]&b[][][][][][]', limits), { status: 400, message: /10 groups/ });
});
