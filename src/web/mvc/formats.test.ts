import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HttpRequest } from '../../http/messages/http-request.ts';
import { ActionRequest } from './action-request.ts';
import { Formats, prefersJson } from './formats.ts';

const formats = new Formats({ html: 'text/html', json: 'application/json', csv: 'text/csv', pdf: null });

function negotiated(accept: string, format?: string): string {
  const request = new ActionRequest(new HttpRequest({ uri: '/', headers: { accept } }), { format });
  formats.negotiate(request, ['text/html', 'application/json']);
  return request.format;
}

test('the Accept header chooses only where the request names no format', () => {
  assert.equal(negotiated('text/html;q=0.5, application/*'), 'json');
  assert.equal(negotiated('*/*'), 'html');
  assert.equal(negotiated('text/html', 'json'), 'json');
  assert.equal(negotiated('application/json', 'html'), 'html');
});

test('what is not offered is a 406, and an unknown or removed format a 404', () => {
  assert.throws(() => negotiated('image/png'), { status: 406 });
  assert.throws(() => negotiated('*/*', 'csv'), { status: 406 });
  for (const format of ['pdf', 'constructor']) assert.throws(() => negotiated('*/*', format), { status: 404 });
});

test('a client that sends or asks for JSON gets its errors as data', () => {
  const prefers = (headers, uri = '/') => prefersJson(new HttpRequest({ uri, headers }));
  assert.deepEqual(
    [prefers({ accept: 'application/json' }), prefers({ 'content-type': 'application/json' }), prefers({}, '/a.json')],
    [true, true, true],
  );
  assert.deepEqual(
    [prefers({}), prefers({ accept: 'text/html,*/*;q=0.8', 'content-type': 'application/json' })],
    [false, false],
  );
});
