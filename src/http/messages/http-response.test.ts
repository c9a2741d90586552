import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HttpResponse } from './http-response.ts';

test('a header cannot carry a line break', () => {
  assert.throws(() => new HttpResponse().setHeader('X-Name', 'a\r\nSet-Cookie: b'), { code: 'HTTP_HEADER_INVALID' });
  assert.throws(() => new HttpResponse().setHeader('a b', 'c'), { code: 'HTTP_HEADER_INVALID' });
});

test('a redirect encodes what a URI cannot hold', () => {
  assert.equal(HttpResponse.redirect('/ä b?x=%20\r\n').header('Location'), '/%C3%A4%20b?x=%20%0D%0A');
});

test('cookies are HttpOnly and SameSite unless told otherwise', () => {
  const response = new HttpResponse().setCookie('a', 'x;y').setCookie('b', '1', { httpOnly: false, secure: true });
  assert.deepEqual(response.headers['set-cookie'], [
    'a=x%3By; Path=/; HttpOnly; SameSite=Lax',
    'b=1; Path=/; Secure; SameSite=Lax',
  ]);
  assert.match(new HttpResponse().deleteCookie('a').header('set-cookie'), /^a=; Max-Age=0/);
});

test('half a surrogate pair becomes a replacement character', () => {
  const response = HttpResponse.redirect('/a\ud83d').setCookie('a', 'b\udc00😀').setHeader('X-Name', 'c\ud83d');
  assert.equal(response.header('location'), '/a%EF%BF%BD');
  assert.match(response.header('set-cookie'), /^a=b%EF%BF%BD%F0%9F%98%80;/);
  assert.equal(response.header('x-name'), 'c%EF%BF%BD');
});

test('a header that Latin-1 cannot hold is percent-encoded', () => {
  const response = new HttpResponse().setHeader('X-Name', ['März', 'März 5 €']);
  assert.deepEqual(response.headers['x-name'], ['März', 'M%C3%A4rz 5 %E2%82%AC']);
});
