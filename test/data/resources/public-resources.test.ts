import assert from 'node:assert/strict';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { bootKernel } from '../../../src/application/boot.ts';
import { resourceMaintenance, resourceManager } from '../../../src/data/resources/services.ts';
import { createProject } from '../../support/project.ts';
import { filesIn, request } from '../../support/resources.ts';

const BASE = '/_Resources/Static/Packages/Acme.Blog/';
const rootPath = createProject({
  'Packages/Acme.Blog/Resources/Public/Styles/Main ü.css': '0123456789',
  'Packages/Acme.Blog/Resources/Public/Large.mp4': 'x'.repeat(200_000),
  'Packages/Acme.Blog/Resources/Public/Empty.js': '',
  'Packages/Acme.Blog/Resources/Public/.env': 'secret',
  'Packages/Acme.Blog/Resources/Private/Secret.txt': 'secret',
});
symlinkSync('../Private', join(rootPath, 'Packages/Acme.Blog/Resources/Public/Link'));
const kernel = await bootKernel({ rootPath, context: 'Testing' });
after(() => kernel.shutdown());
const uri = resourceManager(kernel).getPublicPackageResourceUri('acme.blog', 'Styles/Main ü.css');

test('a public file is served with its type, and revalidated by ETag or date', async () => {
  assert.equal(uri, `${BASE}Styles/Main%20%C3%BC.css`);
  const response = await request(kernel, `${uri}?v=1`);
  assert.deepEqual(
    [await response.text(), response.headers.get('content-type')],
    ['0123456789', 'text/css; charset=utf-8'],
  );
  for (const [condition, validator] of [
    ['if-none-match', 'etag'],
    ['if-modified-since', 'last-modified'],
  ]) {
    assert.equal(
      (await request(kernel, uri, { headers: { [condition]: response.headers.get(validator) } })).status,
      304,
    );
  }
  const head = await request(kernel, uri, { method: 'HEAD' });
  assert.deepEqual([head.headers.get('content-length'), await head.text()], ['10', '']);
  assert.equal((await (await request(kernel, `${BASE}Large.mp4`)).text()).length, 200_000);
  assert.equal((await request(kernel, `${BASE}Empty.js`)).status, 200);
});

test('ranges are heeded', async () => {
  for (const [headers, ...expected] of [
    [{ range: 'bytes=2-4' }, 206, 'bytes 2-4/10', '234'],
    [{ range: 'bytes=8-99' }, 206, 'bytes 8-9/10', '89'],
    [{ range: 'bytes=-3' }, 206, 'bytes 7-9/10', '789'],
    [{ range: 'bytes=10-' }, 416, 'bytes */10', ''],
    [{ range: 'bytes=4-2' }, 200, null, '0123456789'],
    [{ range: 'bytes=2-4', 'if-range': '"older"' }, 200, null, '0123456789'],
  ]) {
    const response = await request(kernel, uri, { headers });
    assert.deepEqual([response.status, response.headers.get('content-range'), await response.text()], expected);
  }
});

test('nothing private is served, and no odd path is a server error', async () => {
  const secret = 'Private/Secret.txt';
  const paths = [`..%2F${secret}`, `..%5C${secret}`, `%252e%252e/${secret}`, 'Link/Secret.txt', '.env', 'Styles', ''];
  for (const path of [...paths, '%00', '%zz', 'x'.repeat(5000), 'Empty.js/', 'Empty.js/x', '../Acme.Other/a']) {
    const { status } = await request(kernel, BASE + path);
    assert.ok(status >= 400 && status < 500, `${path}: ${status}`);
  }
  const manager = resourceManager(kernel);
  assert.throws(() => manager.getPublicPackageResourceUriByPath(`resource://Acme.Blog/${secret}`), {
    code: 'RESOURCE_NOT_PUBLIC',
  });
});

test('publishing copies what would be served, and opens no database', async () => {
  await resourceMaintenance(kernel).publish();
  assert.deepEqual(filesIn(kernel, `Web${BASE}`), ['Empty.js', 'Large.mp4', 'Main ü.css']);
  assert.equal((await request(kernel, `/_Resources/Persistent/${'a'.repeat(40)}/a.txt`)).status, 404);
  assert.ok(!existsSync(join(rootPath, 'Data/Persistent/Database.sqlite')));
});
