import assert from 'node:assert/strict';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { EventEmitter, on, once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { onExecutionEnd } from '../../base/execution/execution.ts';
import { BodyParser } from '../bodies/body-parser.ts';
import { httpError } from '../errors.ts';
import { currentHttpRequest } from '../messages/http-request.ts';
import { HttpResponse } from '../messages/http-response.ts';
import { HttpServer } from './http-server.ts';
import { DEFAULT_LIMITS } from '../bodies/limits.ts';
import { RequestProcessor } from './request-processor.ts';

function serverFor(handle, { timeout = 0, shutdownTimeout = 60_000, report = assert.ifError } = {}) {
  const renderError = (error) => new HttpResponse(error.code ?? error.message, { status: error.status ?? 500 });
  const processor = new RequestProcessor({ handle, renderError, report, timeout });
  const timeouts = { timeout, shutdownTimeout, headersTimeout: 0, requestTimeout: 0, keepAliveTimeout: 60_000 };
  return new HttpServer(processor, { ...timeouts, limits: { ...DEFAULT_LIMITS, bodySize: 1000 }, report });
}

async function serve(context, handle, options) {
  const server = serverFor(handle, options);
  context.after(() => server.close());
  return { server, ...(await server.listen({ port: 0 })) };
}

function deferred() {
  let resolve;
  return Object.assign(new Promise((settle) => (resolve = settle)), { resolve });
}

const echo = async (request) => new HttpResponse(await request.text());
const summaryOf = async (response) => `${response.status} ${await response.text()}`;

test('listens on loopback, counts bytes, and sends no body for HEAD', async (context) => {
  const { url, port } = await serve(context, () => new HttpResponse('äö'));
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  assert.equal(await summaryOf(await fetch(url)), '200 äö');
  const head = await fetch(url, { method: 'HEAD' });
  assert.deepEqual([head.headers.get('content-length'), await head.text()], ['4', '']);
  await assert.rejects(serverFor(echo).listen({ port }), { code: 'HTTP_LISTEN_FAILED' });
});

test('a handler that throws or returns nonsense gives a 500', async (context) => {
  const results = [() => assert.fail('thrown'), async () => undefined, () => new HttpResponse('', { status: 42 })];
  const { url } = await serve(context, () => results.shift()());
  for (let count = 0; count < 3; count++) assert.equal((await fetch(url)).status, 500);
});

test('a handler that never ends gets a 503, an aborted signal and its clean-up', async (context) => {
  let signal;
  let isCleanedUp = false;
  const handle = (request) => {
    signal = request.signal;
    onExecutionEnd(() => (isCleanedUp = true));
    return new Promise(() => {});
  };
  const { url } = await serve(context, handle, { timeout: 20 });
  assert.equal(await summaryOf(await fetch(url)), '503 HTTP_TIMEOUT');
  assert.ok(signal.aborted && isCleanedUp);
});

test('a client that stalls in its body gets a 408 and loses the connection', async (context) => {
  const { port } = await serve(context, echo, { timeout: 50 });
  const socket = connect(port, '127.0.0.1');
  socket.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 10\r\n\r\nabc');
  assert.match(await text(socket), /^HTTP\/1.1 408 [^]*connection: close/i);
});

test('a client that is still sending can read its 413', async (context) => {
  const { url } = await serve(context, echo);
  const body = Readable.from(Array.from({ length: 100 }, () => Buffer.alloc(50_000)));
  assert.equal((await fetch(url, { method: 'POST', body, duplex: 'half' })).status, 413);
  assert.equal((await fetch(url, { method: 'POST', body: Buffer.alloc(5_000_000) })).status, 413);
  assert.equal(await summaryOf(await fetch(url, { method: 'POST', body: 'small' })), '200 small');
});

test('a client that disconnects aborts the signal and ends the scope, in a stream too', async (context) => {
  const ended = deferred();
  const { port } = await serve(context, (request) => {
    onExecutionEnd(() => ended.resolve(request.signal.aborted));
    async function* events() {
      yield currentHttpRequest.get().path;
      await new Promise(() => {});
    }
    return new HttpResponse(events());
  });
  const socket = connect(port, '127.0.0.1');
  socket.write('GET /events HTTP/1.1\r\nHost: a\r\n\r\n');
  assert.match(String(await once(socket, 'data')), /\/events/);
  socket.destroy();
  assert.equal(await ended, true);
});

test('a client that does not read loses the connection', async (context) => {
  const endless = new Readable({ read: () => endless.push(Buffer.alloc(2 ** 20)) });
  const { port } = await serve(context, () => new HttpResponse(endless), { timeout: 50 });
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  await new Promise((resolve) => endless.once('close', resolve));
  assert.ok(endless.destroyed);
  socket.destroy();
});

test('a stream that fails is reported and does not look complete', async (context) => {
  const reported = deferred();
  async function* failing() {
    yield 'start';
    throw new Error('broken');
  }
  const { url } = await serve(context, () => new HttpResponse(failing()), { report: reported.resolve });
  await assert.rejects(fetch(url).then((response) => response.text()));
  assert.equal((await reported).message, 'broken');
});

test('close finishes the requests in flight and takes no more', async (context) => {
  const [arrived, released] = [deferred(), deferred()];
  const handle = ({ path }) => (path === '/' ? (arrived.resolve(), released) : new HttpResponse('late'));
  const { url, server } = await serve(context, handle);
  const pending = fetch(url);
  await arrived;
  const closed = server.close();
  // What connects as the server closes is answered once it has stopped listening.
  await fetch(`${url}late`).catch(() => {});
  await assert.rejects(fetch(`${url}late`));
  released.resolve(new HttpResponse('done'));
  assert.equal(await summaryOf(await pending), '200 done');
  await closed;
});

test('close answers the connections that it had not accepted yet', async (context) => {
  const { port, server } = await serve(context, () => new HttpResponse('done'));
  const sockets = Array.from({ length: 40 }, () => connect(port, '127.0.0.1'));
  const answers = Promise.all(sockets.map((socket) => (socket.write('GET / HTTP/1.0\r\n\r\n'), text(socket))));
  await new Promise(process.nextTick);
  await server.close();
  for (const answer of await answers) assert.match(answer, /done$/);
});

test('close cuts off what outlasts its timeout', async (context) => {
  const arrived = deferred();
  const { url, server } = await serve(context, () => (arrived.resolve(), deferred()), { shutdownTimeout: 10 });
  const pending = assert.rejects(fetch(url));
  await arrived;
  await server.close();
  await pending;
});

test('mounted, it knows its prefix, takes a parsed body and hands back what is not its own', async (context) => {
  const { handler } = serverFor(async (request) => {
    if (request.relativePath === 'other') throw httpError('HTTP_STATUS', 'No route', { status: 404 });
    await new BodyParser('').parse(request);
    return HttpResponse.json([request.basePath, request.relativePath, request.parsedBody]).setCookie('own', '1');
  });
  const host = createServer(async (request, response) => {
    Object.assign(request, { originalUrl: request.url, url: request.url.slice('/blog'.length) || '/' });
    if (request.method === 'POST') request.body = Object.fromEntries(new URLSearchParams(await text(request)));
    response.setHeader('set-cookie', 'host=1');
    handler(request, response, () => response.end('from the host'));
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  context.after(() => host.close());
  const url = `http://127.0.0.1:${host.address().port}/blog`;
  const posted = await fetch(`${url}/posts?a=1`, { method: 'POST', body: new URLSearchParams('post[title]=x') });
  assert.deepEqual(await posted.json(), ['/blog/', 'posts', { post: { title: 'x' } }]);
  assert.equal(posted.headers.getSetCookie().length, 2);
  assert.deepEqual(await (await fetch(url)).json(), ['/blog/', '', null]);
  assert.equal(await (await fetch(`${url}/other`)).text(), 'from the host');
});

test('fetch needs no port, and a cancelled stream ends its scope', async () => {
  const posted = await serverFor(echo).fetch(new Request('http://a.test/', { method: 'POST', body: 'x' }));
  assert.equal(await summaryOf(posted), '200 x');
  const ended = deferred();
  async function* endless() {
    for (;;) yield 'more';
  }
  const server = serverFor(() => (onExecutionEnd(ended.resolve), new HttpResponse(endless())));
  const reader = (await server.fetch(new Request('http://a.test/'))).body.getReader();
  assert.match(Buffer.from((await reader.read()).value).toString(), /^more/);
  await reader.cancel();
  await ended;
});

test('publishes each request on the diagnostics channel', async (context) => {
  const events = [];
  const listener = (event) => events.push(event);
  subscribe('millrace:request', listener);
  context.after(() => unsubscribe('millrace:request', listener));
  await serverFor(() => assert.fail('thrown')).fetch(new Request('http://a.test/path'));
  const [{ request, response, error, duration }] = events;
  assert.deepEqual([request.path, response.status, error.message, duration >= 0], ['/path', 500, 'thrown', true]);
});

test('a header with an umlaut is sent in Latin-1, whatever the body', async (context) => {
  const disposition = 'attachment; filename="März.csv"';
  const bodies = [() => 'ä', () => Buffer.from('ä'), () => Readable.from(['ä']), () => undefined];
  let respond;
  const { url } = await serve(context, () => respond());
  for (const body of bodies) {
    for (const length of [{}, { 'content-length': 2 }]) {
      for (const method of ['GET', 'HEAD']) {
        const headers = { ...length, 'content-disposition': disposition, 'x-month': 'März' };
        respond = () => new HttpResponse(body(), { headers });
        const response = await fetch(url, { method });
        const seen = [
          response.headers.get('content-disposition'),
          response.headers.get('x-month'),
          await response.text(),
        ];
        assert.deepEqual(seen, [disposition, 'März', method === 'GET' && body() ? 'ä' : ''], `${method} ${body}`);
      }
    }
  }
});

test('a stream sends its headers before its first chunk, and a client that leaves it is no error', async (context) => {
  const reports = [];
  const ended = deferred();
  const handle = ({ signal }) => {
    onExecutionEnd(ended.resolve);
    return new HttpResponse(on(new EventEmitter(), 'news', { signal }));
  };
  const { server, url } = await serve(context, handle, { report: (error) => reports.push(error) });
  const leaving = new AbortController();
  assert.equal((await fetch(url, { signal: leaving.signal })).status, 200);
  leaving.abort();
  await ended;
  await server.close();
  assert.deepEqual(reports, []);
});

test('an action that stops because its client has left gets no error page, unlike one that fails', async () => {
  const statusAfter = async (fail) => {
    const leaving = new AbortController();
    const handle = ({ signal }) => once(signal, 'abort').then(() => fail(signal));
    const answer = serverFor(handle).fetch(new Request('http://localhost/', { signal: leaving.signal }));
    leaving.abort();
    return (await answer).status;
  };
  assert.equal(await statusAfter((signal) => signal.throwIfAborted()), 499);
  assert.equal(await statusAfter(() => assert.fail('broken')), 500);
});
