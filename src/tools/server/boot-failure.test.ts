import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { failureServer } from './boot-failure.ts';

test('the page of a failed boot shows its source only to local and listed hosts', async (t) => {
  const developers = { hosts: ['shop.test'], addresses: [] };
  const server = failureServer({ terminal: '', html: 'source', json: '"source"', developers }).listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const showsSource = async (headers: Record<string, string>): Promise<boolean> => {
    const [response] = (await once(get({ host: '127.0.0.1', port, headers }), 'response')) as [IncomingMessage];
    return (await text(response)).includes('source');
  };
  assert.equal(await showsSource({}), true);
  assert.equal(await showsSource({ host: 'shop.test' }), true);
  assert.equal(await showsSource({ host: 'other.example' }), false);
  assert.equal(await showsSource({ host: 'other.example', accept: 'application/json' }), false);
  assert.equal(await showsSource({ 'x-forwarded-for': '203.0.113.9' }), false);
});
