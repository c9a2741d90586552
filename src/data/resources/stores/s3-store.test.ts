import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { S3Store } from './s3-store.ts';

async function storeOn(context, answer, options = {}) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const store = new S3Store({ bucket: 'files', endpoint, credentials: { key: 'k', secret: 's' }, ...options });
  context.after(() => store.close().then(() => server.close().closeAllConnections()));
  return store;
}

const content = { size: 5, open: () => Readable.from([Buffer.from('hello')]) };
const refusal = (status, code) => (response) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
const slowDown = refusal(503, 'SlowDown');

for (const [kind, failures, attempts, isStored] of [
  ['is repeated while the server is busy', [slowDown, refusal(500, 'InternalError')], 3, true],
  ['is repeated when its connection breaks', [(response) => response.destroy()], 2, true],
  ['is given up after three attempts', [slowDown, slowDown, slowDown], 3, false],
  ['is not repeated when access is denied', [refusal(403, 'AccessDenied')], 1, false],
]) {
  test(`an upload ${kind}`, async (context) => {
    const bodies = [];
    const store = await storeOn(context, async (request, response) => {
      const fail = failures[bodies.push(await text(request)) - 1];
      if (fail) fail(response);
      else response.end();
    });
    if (isStored) await store.write('key', content);
    else await assert.rejects(store.write('key', content), { code: 'RESOURCE_STORAGE_UNAVAILABLE' });
    assert.deepEqual(bodies, Array(attempts).fill('hello'));
  });
}

const endlessUnlessSmall = (request, response) =>
  request.url.includes('small') ? response.end('small') : response.writeHead(200).write('x');

test('downloads that go on and on leave a connection for the next', async (context) => {
  const store = await storeOn(context, endlessUnlessSmall);
  const slow = await Promise.all(Array.from({ length: 80 }, () => store.read('large')));
  assert.equal(await text(await store.read('small')), 'small');
  for (const stream of slow) stream.destroy();
});

test('a download is cut off at its downloadTimeout, whether it is read or not', async (context) => {
  const store = await storeOn(context, endlessUnlessSmall, { downloadTimeout: 0.05 });
  const forgotten = await store.read('large');
  await new Promise((resolve) => forgotten.once('close', resolve));
  await assert.rejects(text(await store.read('large')), /downloadTimeout/);
});
