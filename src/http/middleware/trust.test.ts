import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HttpRequest } from '../messages/http-request.ts';
import { TrustedHostsMiddleware } from './trusted-hosts-middleware.ts';
import { TrustedProxiesMiddleware } from './trusted-proxies-middleware.ts';

const HEADERS = {
  clientIp: 'X-Forwarded-For',
  host: 'X-Forwarded-Host',
  port: 'X-Forwarded-Port',
  proto: 'X-Forwarded-Proto',
};
const isInternal = (address) => address.startsWith('10.');

function through(middleware, headers, clientAddress = '10.0.0.1', uri = '/') {
  const request = new HttpRequest({ uri, headers: { host: 'inner:8081', ...headers }, clientAddress });
  return middleware.process(request, (passed) => passed);
}

function seenBehind(names, headers, peer) {
  const { clientAddress, baseUri } = through(new TrustedProxiesMiddleware(isInternal, names), headers, peer);
  return `${clientAddress} ${baseUri}`;
}

test("a proxy's headers count only if it is trusted", () => {
  const headers = {
    'x-forwarded-for': '192.0.2.1',
    'x-forwarded-host': 'example.com',
    'x-forwarded-proto': 'https',
    'x-forwarded-port': '443',
  };
  assert.equal(seenBehind(HEADERS, headers), '192.0.2.1 https://example.com/');
  assert.equal(seenBehind(HEADERS, headers, '192.0.2.9'), '192.0.2.9 http://inner:8081/');
  assert.equal(through(new TrustedProxiesMiddleware(undefined, HEADERS), headers).clientAddress, '10.0.0.1');
});

test('what the client put before the proxies is ignored', () => {
  const headers = {
    'x-forwarded-for': '203.0.113.7, 192.0.2.1:4711, 10.0.0.2',
    'x-forwarded-host': 'claimed.test, example.com, inner',
  };
  assert.equal(seenBehind(HEADERS, headers), '192.0.2.1 http://example.com/');
});

test('reads Forwarded', () => {
  const forwarded = 'for="[2001:db8::1]:80";proto=https;host="example.com:8443", for=10.0.0.2';
  assert.equal(seenBehind('Forwarded', { forwarded }), '2001:db8::1 https://example.com:8443/');
});

test('refuses a host that is malformed or not trusted', () => {
  const middleware = new TrustedHostsMiddleware(['Example.com', '*.example.org']);
  for (const host of ['example.com', 'EXAMPLE.com:80', 'a.example.org']) assert.ok(through(middleware, { host }));
  for (const host of ['example.org', 'badexample.org', 'example.com.other.test']) {
    assert.throws(() => through(middleware, { host }), { status: 400, message: /not trusted/ });
  }
  for (const host of ['', 'a/b', 'a@b', '"><', 'a:99999', '[::::]']) {
    assert.throws(() => through(new TrustedHostsMiddleware([]), { host }), { status: 400, message: /malformed/ });
  }
});

test('a configured base URI holds whether or not a proxy cuts its path off', () => {
  const middleware = new TrustedHostsMiddleware([], new URL('https://example.com/blog'));
  for (const uri of ['/blog/posts', '/posts']) {
    const { baseUri, relativePath } = through(middleware, {}, undefined, uri);
    assert.deepEqual([baseUri, relativePath], ['https://example.com/blog/', 'posts']);
  }
});

test("the other scheme's port is dropped, unless the proxy reports it", () => {
  const baseUriFor = (headers) => seenBehind(HEADERS, { 'x-forwarded-proto': 'https', ...headers }).split(' ')[1];
  assert.equal(baseUriFor({ host: 'shop.example:80' }), 'https://shop.example/');
  assert.equal(baseUriFor({ 'x-forwarded-host': 'shop.example:80' }), 'https://shop.example/');
  assert.equal(baseUriFor({ host: 'shop.example:443', 'x-forwarded-proto': 'http' }), 'http://shop.example/');
  assert.equal(baseUriFor({ host: 'shop.example:8443' }), 'https://shop.example:8443/');
  assert.equal(baseUriFor({ host: 'shop.example', 'x-forwarded-port': '80' }), 'https://shop.example:80/');
});
