import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bootSite } from '../support/web.ts';

const files = {
  'Classes/Controller/WhoController.ts': `import { ActionController } from 'millrace';
    export class WhoController extends ActionController {
      indexAction() { return this.request.httpRequest.clientAddress + ' ' + this.request.httpRequest.baseUri; }
    }`,
};
const headers = { 'x-forwarded-for': '203.0.113.7', 'x-forwarded-proto': 'https', 'x-forwarded-host': 'shop.example' };

async function ask(context, options) {
  const { kernel, server } = await bootSite(files, options);
  context.after(() => kernel.shutdown());
  return server.fetch(new Request('http://localhost/who/index', { headers }), { clientAddress: '10.0.0.2' });
}

test('no proxy is trusted by default', async (context) => {
  assert.equal(await (await ask(context, {})).text(), '10.0.0.2 http://localhost/');
});

test('the environment names the proxies, and the host that they pass on must be trusted too', async (context) => {
  const env = { FLOW_HTTP_TRUSTED_PROXIES: '192.0.2.1, 10.0.0.0/8' };
  assert.equal(await (await ask(context, { env })).text(), '203.0.113.7 https://shop.example/');
  const settings = { Neos: { Flow: { http: { trustedHosts: ['localhost'] } } } };
  assert.equal((await ask(context, { env, settings })).status, 400);
});
