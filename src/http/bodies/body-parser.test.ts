import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { format } from 'node:util';
import fc from 'fast-check';
import { temporaryFolder } from '../../../test/support/project.ts';
import { runInExecution } from '../../base/execution/execution.ts';
import { BodyParser } from './body-parser.ts';
import { HttpRequest } from '../messages/http-request.ts';
import { DEFAULT_LIMITS } from './limits.ts';

const uploadPath = join(temporaryFolder(), 'Uploads');
const leftovers = () => (existsSync(uploadPath) ? readdirSync(uploadPath) : []);
const MULTIPART = 'multipart/form-data; boundary=X';

async function parse(type, body, { limits, headers, inspect = (parsed) => parsed, folder = uploadPath } = {}) {
  const request = new HttpRequest({
    uri: '/',
    headers: { 'content-type': type, ...headers },
    body,
    limits: { ...DEFAULT_LIMITS, ...limits },
  });
  return runInExecution(async () => {
    await new BodyParser(folder).parse(request);
    return inspect(request.parsedBody);
  });
}

function part(name, content, filename) {
  const file = filename === undefined ? '' : `; filename="${filename}"\r\nContent-Type: image/png`;
  return `--X\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n${content}\r\n`;
}

const multipart = (...parts) => `${parts.join('')}--X--\r\n`;

async function* inChunks(text, size) {
  const bytes = Buffer.from(text);
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

test('reads JSON, with a byte-order mark or another charset too', async () => {
  assert.deepEqual(await parse('application/json', '\uFEFF{"a":[1,"]]\\""]}'), { a: [1, ']]"'] });
  assert.deepEqual(await parse('application/ld+json; charset=utf-16le', Buffer.from('["ä"]', 'utf16le')), ['ä']);
  assert.equal(await parse('application/json', ' '), undefined);
  assert.equal(await parse('text/xml', '<a/>'), undefined);
});

test('reads a form in its declared charset', async () => {
  assert.deepEqual(await parse('application/x-www-form-urlencoded; charset=ISO-8859-1', 'a%5Bb%5D=%E4%26'), {
    a: { b: 'ä&' },
  });
});

test('drops JSON keys that lead to a prototype, however they are spelled', async () => {
  assert.deepEqual(await parse('application/json', '{"a":{"\\u005f_proto__":{"x":1},"b":1}}'), { a: { b: 1 } });
});

test('names what is wrong with a body', async () => {
  const json = 'application/json';
  await assert.rejects(parse(json, '{"a":'), { status: 400, message: /not valid JSON/ });
  await assert.rejects(parse(json, Buffer.from('"ä"', 'latin1')), { status: 400, message: /not valid UTF-8/ });
  await assert.rejects(parse(json, '['.repeat(100_000)), { status: 400, message: /nested deeper than 32/ });
  await assert.rejects(parse(json, '[1,2,3]', { limits: { jsonValues: 2 } }), { status: 400, message: /2 values/ });
  await assert.rejects(parse(`${json}; charset=nope`, '{}'), { status: 415, message: /nope/ });
  await assert.rejects(parse(json, '{}', { headers: { 'content-encoding': 'gzip' } }), { status: 415 });
  await assert.rejects(parse('multipart/form-data', 'x'), { status: 400, message: /Boundary/ });
});

test('the error of malformed JSON does not quote the body', async () => {
  for (const body of ['{"password":s3cret}', `{"a":"${'.'.repeat(50)}","password":s3cret,"b":"${'.'.repeat(50)}"}`]) {
    await assert.rejects(parse('application/json', body), (error) => {
      assert.doesNotMatch(format('%o', error), /s3cret/);
      return error.status === 400;
    });
  }
});

test('counts the bytes read, whatever Content-Length says', async () => {
  const options = { limits: { bodySize: 10 }, headers: { 'content-length': '2' } };
  await assert.rejects(parse('application/json', inChunks('"0123456789"', 3), options), { status: 413 });
});

test('streams files to disk with their hash, and removes them with the scope', async () => {
  const content = 'x'.repeat(200_000);
  const body = multipart(
    part('post[title]', 'Grüße'),
    part('files[]', content, '../ä %22.png'),
    part('files[]', '', 'b'),
    part('none', '', ''),
  );
  const inspect = ({ post, files: [first, second], ...rest }) => {
    assert.deepEqual([post, rest], [{ title: 'Grüße' }, {}]);
    assert.deepEqual([first.filename, first.mediaType, first.size, second.size], ['ä ".png', 'image/png', 200_000, 0]);
    assert.equal(first.sha1, createHash('sha1').update(content).digest('hex'));
    assert.equal(readFileSync(first.path, 'utf8'), content);
  };
  await parse(MULTIPART, inChunks(body, 7000), { inspect });
  assert.deepEqual(leftovers(), []);
});

test('a file input that was left empty leaves the fields of its name alone', async () => {
  const nameless =
    '--X\r\nContent-Disposition: form-data; name="a"\r\nContent-Type: application/octet-stream\r\n\r\n\r\n';
  for (const empty of [part('a', '', ''), nameless]) {
    const body = multipart(part('a[kept]', 'yes'), empty);
    assert.deepEqual(await parse('multipart/form-data; boundary=X', body), { a: { kept: 'yes' } });
  }
});

test('a multipart body past a limit leaves no file', async () => {
  const files = multipart(part('a', 'x'.repeat(60_000), 'a'), part('b', 'x'.repeat(60_000), 'b'), part('c', 'text'));
  const statuses = [
    [{ uploadSize: 100_000 }, 413],
    [{ files: 1 }, 413],
    [{ bodySize: 3 }, 413],
    [{ fields: 2 }, 400],
  ];
  for (const [limits, status] of statuses) {
    await assert.rejects(parse(MULTIPART, inChunks(files, 9000), { limits }), {
      status,
      hint: new RegExp(Object.keys(limits)[0]),
    });
    assert.deepEqual(leftovers(), []);
  }
});

test('an aborted upload leaves no file', async () => {
  async function* aborted() {
    yield* inChunks(part('a', 'x'.repeat(300_000), 'a'), 50_000);
    throw new Error('aborted');
  }
  await assert.rejects(parse(MULTIPART, aborted()), { code: 'HTTP_BODY_INCOMPLETE' });
  assert.deepEqual(leftovers(), []);
});

test('removes the old files that a killed process has left', async () => {
  const folder = temporaryFolder();
  for (const name of ['old', 'recent']) writeFileSync(join(folder, name), '');
  utimesSync(join(folder, 'old'), 0, 0);
  await parse(MULTIPART, multipart(part('a', 'x')), { folder });
  assert.deepEqual(readdirSync(folder), ['recent']);
});

test('a folder that cannot be written is a 503', async () => {
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  await assert.rejects(parse(MULTIPART, multipart(part('a', 'x', 'a')), { folder: join(file, 'Uploads') }), {
    status: 503,
  });
});

test('a multipart body that is cut off anywhere is a 400', async () => {
  const body = multipart(part('a', 'text'), part('b', 'content', 'b.png'));
  for (let length = 1; length < body.length - 4; length++) {
    await assert.rejects(parse(MULTIPART, body.slice(0, length)), { status: 400 }, `at ${length}`);
  }
  assert.deepEqual(leftovers(), []);
});

test('any multipart body is read or refused with a 400', async () => {
  const pieces = [
    '--X',
    '--',
    '\r\n',
    '\r\n\r\n',
    'Content-Disposition: form-data',
    '; name="a"',
    '; filename="f"',
    'x',
    part('p', 'q', 'r'),
    '--X--\r\n',
  ];
  const property = fc.asyncProperty(
    fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14, size: 'max' }),
    fc.integer({ min: 1, max: 90 }),
    (body, size) =>
      parse(MULTIPART, inChunks(body, size)).then(
        () => true,
        (error) => error.status === 400,
      ),
  );
  await fc.assert(property, { seed: 1, numRuns: 400, timeout: 5000 });
  assert.deepEqual(leftovers(), []);
});

test('a key has a greatest length in every format, and its refusal does not repeat it', async () => {
  const bodies = {
    'application/x-www-form-urlencoded': (key) => `a[${encodeURIComponent(key)}]=${'v'.repeat(5000)}`,
    'application/json': (key) => `{"a":{"${key.replaceAll('ä', '\\u00e4')}" : "${'v'.repeat(5000)}"}}`,
    [MULTIPART]: (key) => multipart(part(`a[${key}]`, 'v'.repeat(5000))),
  };
  for (const [type, bodyWith] of Object.entries(bodies)) {
    assert.deepEqual(Object.keys((await parse(type, bodyWith('ä'.repeat(4096)))).a), ['ä'.repeat(4096)]);
    const refusal = { status: 400, reason: /^.{1,200}$/, hint: /limits\.keyLength/ };
    for (const length of [4097, 100_000]) await assert.rejects(parse(type, bodyWith('ä'.repeat(length))), refusal);
  }
});

test('lists and objects count in JSON, even without a comma', async () => {
  const limits = { jsonValues: 3 };
  assert.deepEqual(await parse('application/json', '[[{}]]', { limits }), [[{}]]);
  await assert.rejects(parse('application/json', '[[[{}]]]', { limits }), { status: 400, hint: /jsonValues/ });
});

test('a character of a legacy charset may be escaped in part', async () => {
  assert.deepEqual(await parse('application/x-www-form-urlencoded; charset=Shift_JIS', 'a=%83A+5%'), { a: 'ア 5%' });
});

test('the headers of parts do not get the room of the uploads', async () => {
  const limits = { bodySize: 1000, fields: 100 };
  const padded = multipart(part(`a"${';a=b'.repeat(10_000)};c="`, '').repeat(50));
  await assert.rejects(parse(MULTIPART, inChunks(padded, 65_536), { limits }), { status: 413, hint: /bodySize/ });
  const files = multipart(part('a[]', 'x'.repeat(60_000), 'a').repeat(90), part('b', 'x'.repeat(4_000_000), 'b'));
  for (const size of [65_536, 5_000_000]) {
    assert.equal((await parse(MULTIPART, inChunks(files, size), { limits })).b.size, 4_000_000);
  }
});
