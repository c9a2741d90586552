import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MemoryBackend } from '../../data/cache/backends/memory-backend.ts';
import { Cache } from '../../data/cache/cache.ts';
import { CODECS } from '../../data/cache/cache-codecs.ts';
import { runInExecution, ExecutionSlot } from '../../base/execution/execution.ts';
import { HttpRequest } from '../../http/messages/http-request.ts';
import { HttpResponse } from '../../http/messages/http-response.ts';
import { AnonymousQuota } from './anonymous-quota.ts';
import { SessionCookies } from './session-cookies.ts';
import { SessionMiddleware } from './session-middleware.ts';
import { SessionStore } from './session-store.ts';
import { SessionValues } from './session-values.ts';
import { Session } from './session.ts';

class Item {
  constructor(public price: number) {}

  get label() {
    return `${this.price} €`;
  }
}

class Cart {
  items = [];
  coupon = '';
}

function setUp({ hasObjects = false } = {}) {
  const backend = new MemoryBackend();
  const cache = new Cache({
    name: 'S',
    backend,
    codec: CODECS.get('VariableFrontend'),
    defaultLifetime: 0,
    report() {},
  });
  const entities = new Map();
  const values = new SessionValues({
    nameOf: (type) => (type === Item ? 'Item' : undefined),
    classOf: () => Item,
    stateOf: (instance) => ({ ...instance }),
    referenceTo: (object) => (entities.get(object.id) === object ? { type: 'E', identifier: object.id } : undefined),
    findEntity: async ({ identifier }) => entities.get(identifier) ?? null,
  });
  const limits = { maximumCount: 0, maximumSize: 0, maximumTotalSize: 0 };
  const store = new SessionStore(() => cache, 3600, new AnonymousQuota(() => cache, limits, 3600, assert.fail));
  const cookies = new SessionCookies({ name: 'id', inactivityTimeout: 3600, cookie: {} });
  const session = new Session(store, values, cookies, assert.ifError);
  const middleware = new SessionMiddleware(session, cookies, hasObjects);
  const process = (cookie, next, uri = '/') =>
    runInExecution(() => middleware.process(new HttpRequest({ uri, headers: cookie ? { cookie } : {} }), next));
  const visit = async (cookie, action, uri) => {
    let result;
    const response = await process(cookie, async () => ((result = await action()), new HttpResponse()), uri);
    return { result, response, cookie: response.header('set-cookie')?.split(';')[0] };
  };
  const start = async () => (await visit(undefined, () => session.set('user', 'ada'))).cookie;
  const read = async (cookie, key) => (await visit(cookie, () => session.get(key))).result;
  /** A request that stops after `before` until the returned function is called. */
  const pause = async (cookie, before, after) => {
    let proceed;
    const gate = new Promise((resolve) => (proceed = resolve));
    const running = visit(cookie, async () => (await before(), await gate, after()));
    await new Promise(setImmediate);
    return () => (proceed(), running);
  };
  return { session, backend, entities, process, visit, start, read, pause };
}

test('a request that does not use its session stays synchronous and reads nothing', async (context) => {
  const { backend, process, start } = setUp();
  const cookie = await start();
  const reads = context.mock.method(backend, 'read');
  assert.deepEqual(process(cookie, () => new HttpResponse()).headers, {});
  assert.equal(reads.mock.callCount(), 0);
});

test('reading and removing start no session, writing does', async () => {
  const { session, visit, read } = setUp();
  assert.equal((await visit(undefined, () => (session.remove('a'), session.get('a')))).cookie, undefined);
  const { response, cookie } = await visit(undefined, () => session.set('a', new Map([[1, new Date(5)]])));
  assert.match(response.header('set-cookie'), /^id=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/);
  assert.equal(response.header('cache-control'), 'private');
  assert.deepEqual(await read(cookie, 'a'), new Map([[1, new Date(5)]]));
  const secure = await visit(undefined, () => session.set('a', 1), 'https://example.com/');
  assert.match(secure.response.header('set-cookie'), /; Secure/);
});

test('a response that used the session is never left to shared caches', async () => {
  const { session, process, start } = setUp();
  const cookie = await start();
  for (const [given, expected] of [
    ['max-age=60', 'private, max-age=60'],
    ['Public, s-maxage=600, max-age=5', 'private, max-age=5'],
    ['private="set-cookie, x-user", no-cache', 'private, no-cache'],
    ['public, no-store', 'no-store'],
  ]) {
    const headers = { 'Cache-Control': given, 'CDN-Cache-Control': 'max-age=9', 'Surrogate-Control': 'max-age=9' };
    const response = await process(cookie, () => (session.get('user'), new HttpResponse('', { headers })));
    assert.deepEqual(response.headers, { 'cache-control': expected });
  }
  async function* greeting() {
    yield await session.get('user');
  }
  assert.equal(process(cookie, () => new HttpResponse(greeting())).header('cache-control'), 'private');
  assert.equal(process('other=1', () => new HttpResponse(greeting())).header('cache-control'), undefined);
});

test('an id that the client made up is never adopted', async () => {
  const { session, visit } = setUp();
  for (const given of [`id=${'a'.repeat(43)}`, 'id=../../%zz', 'id=']) {
    const { cookie } = await visit(given, () => session.set('a', 1));
    assert.ok(cookie && cookie !== given);
  }
});

test('parallel requests keep each other’s keys and updates', async () => {
  const { session, start, read, pause } = setUp();
  const cookie = await start();
  const write = (key) => () => (session.set(key, key), session.update('list', (list = []) => [...list, key]));
  const first = await pause(cookie, () => session.get('user'), write('a'));
  const second = await pause(cookie, () => session.get('user'), write('b'));
  await Promise.all([first(), second()]);
  assert.deepEqual(
    [await read(cookie, 'a'), await read(cookie, 'b'), await read(cookie, 'list')],
    ['a', 'b', ['a', 'b']],
  );
});

for (const ending of ['destroy', 'renewId']) {
  test(`after ${ending}, a request that was still running brings nothing back`, async () => {
    const { session, visit, start, read, pause } = setUp();
    const cookie = await start();
    const stragglers = [
      await pause(
        cookie,
        () => session.get('user'),
        () => session.set('late', 1),
      ),
      await pause(
        cookie,
        () => {},
        () => session.set('late', 1),
      ),
      await pause(
        cookie,
        () => session.get('user'),
        () => session.renewId(),
      ),
    ];
    const ended = await visit(cookie, () => session[ending]());
    for (const finish of stragglers) assert.equal((await finish()).cookie, undefined);
    assert.deepEqual([await read(cookie, 'user'), await read(cookie, 'late')], [undefined, undefined]);
    if (ending === 'destroy') assert.equal(ended.cookie, 'id=');
    else assert.deepEqual([await read(ended.cookie, 'user'), await read(ended.cookie, 'late')], ['ada', undefined]);
  });
}

test('what is written after destroying starts a new session', async () => {
  const { session, visit, start, read } = setUp();
  const { cookie } = await visit(await start(), async () => (await session.destroy(), session.set('note', 'bye')));
  assert.deepEqual([await read(cookie, 'user'), await read(cookie, 'note')], [undefined, 'bye']);
});

test('sessions are destroyed by tag', async () => {
  const { session, visit, start, read } = setUp();
  const [tagged, other] = [await start(), await start()];
  await visit(tagged, () => session.addTag('ada'));
  assert.equal(await session.destroyByTag('ada'), 1);
  assert.deepEqual([await read(tagged, 'user'), await read(other, 'user')], [undefined, 'ada']);
});

test('use keeps a session alive, and inactivity ends it', async (context) => {
  context.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const { start, read } = setUp();
  const cookie = await start();
  for (const [seconds, user] of [
    [3000, 'ada'],
    [3000, 'ada'],
    [3601, undefined],
  ]) {
    context.mock.timers.tick(seconds * 1000);
    assert.equal(await read(cookie, 'user'), user);
  }
});

test('outside of a request it is empty and cannot be written', () => {
  const { session } = setUp();
  assert.deepEqual([session.isAvailable, session.get('a'), session.isStarted()], [false, undefined, false]);
  assert.throws(() => session.set('a', 1), { code: 'SESSION_UNAVAILABLE' });
});

test('values keep their classes and cycles, and entities are loaded afresh', async () => {
  const { session, entities, visit, read } = setUp();
  const entityOf = (id, title) => entities.set(id, Object.assign(new Item(0), { id, title })).get(id);
  const item = Object.assign(new Item(3), { kept: entityOf('1', 'old'), gone: entityOf('2', '') });
  item.self = item;
  const { cookie } = await visit(undefined, () => session.set('a', { item, ...JSON.parse('{"__proto__":{"b":1}}') }));
  entityOf('1', 'new');
  entities.delete('2');
  const { item: found, b } = await read(cookie, 'a');
  assert.deepEqual(
    [found.label, found.self === found, found.kept.title, found.gone, b],
    ['3 €', true, 'new', null, undefined],
  );
});

test('session-scoped objects save the fields that changed', async () => {
  const { session, visit, start, pause } = setUp({ hasObjects: true });
  const carts = new ExecutionSlot('The cart');
  const attached = (instance) => (session.attach('Cart', instance, () => ({ ...instance })), instance);
  const cart = () => carts.getOrCreate(() => attached(new Cart()));
  assert.equal((await visit(undefined, cart)).cookie, undefined);
  const cookie = await start();
  const first = await pause(cookie, cart, () => cart().items.push(new Item(2)));
  const second = await pause(cookie, cart, () => (cart().coupon = 'x'));
  await Promise.all([first(), second()]);
  assert.deepEqual(
    (await visit(cookie, cart)).result,
    Object.assign(new Cart(), { items: [new Item(2)], coupon: 'x' }),
  );
});

test('when the store is down, only requests that need it fail', async (context) => {
  const { session, backend, visit, start } = setUp({ hasObjects: true });
  const cookie = await start();
  context.mock.method(backend, 'read', () => Promise.reject(new Error('down')));
  assert.equal((await visit(cookie, () => 'fine')).result, 'fine');
  for (const use of [() => session.get('a'), () => session.set('a', 1), () => session.attach('Cart', {}, Object)]) {
    await assert.rejects(visit(cookie, use), { status: 503 });
  }
});
