import assert from 'node:assert/strict';
import { after, describe, mock, test } from 'node:test';
import { logger } from '../../src/core/log/services.ts';
import { bootSite } from '../support/web.ts';

const files = {
  'Classes/Controller/PageController.ts': `import { ActionController } from 'millrace';
    export class PageController extends ActionController {
      showAction() { this.response.setHeader('ETag', '"1"'); }
      framedAction() { this.response.setHeader('X-Frame-Options', 'SAMEORIGIN'); return 'framed'; }
      brokenAction() { const key = 'only-in-the-source'; throw new Error('It broke at ' + key.length); }
    }`,
  'Classes/Http/Cors.ts': `import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from 'millrace';
    export class Cors implements Middleware {
      process(request: HttpRequest, next: RequestHandler) { return next(request); }
      async finishResponse(response: HttpResponse, request: HttpRequest) {
        if (request.header('x-fail')) throw new Error('No header');
        response.setHeader('Access-Control-Allow-Origin', '*');
      }
    }`,
  'Resources/Private/Templates/Page/Show.html':
    '<script nonce="{f:security.cspNonce()}"></script><f:form action="show"></f:form>',
};

const withSettings = (http: object): Record<string, string> => ({
  ...files,
  'Configuration/Settings.yaml': JSON.stringify({ Neos: { Flow: { http } } }),
});

const plain = await bootSite(files);
const guarded = await bootSite(
  withSettings({
    trustedHosts: ['localhost', 'shop.test'],
    trustedProxies: { proxies: '*' },
    developerAddresses: ['192.168.0.0/16'],
    middlewares: { cors: { position: 'before routing', middleware: 'Acme\\Site\\Http\\Cors' } },
    securityHeaders: {
      frameOptions: 'DENY',
      contentTypeOptions: 'nosniff',
      referrerPolicy: 'same-origin',
      strictTransportSecurity: 'max-age=60',
      contentSecurityPolicy: { enabled: true, directives: { 'img-src': null, 'upgrade-insecure-requests': true } },
    },
  }),
);
after(() => Promise.all([plain.kernel.shutdown(), guarded.kernel.shutdown()]));
mock.method(logger(plain.kernel), 'error', () => {});
const logged = mock.method(logger(guarded.kernel), 'error', () => {}).mock;

describe('security headers', () => {
  const nonceOf = ({ headers }: Response): string | undefined =>
    /script-src 'self' 'nonce-([\w-]{24})'/.exec(headers.get('content-security-policy')!)?.[1];

  test('are off by default', async () => {
    const response = await plain.send('/page/show');
    assert.deepEqual([...response.headers.keys()], ['content-length', 'content-type', 'etag']);
    assert.match(await response.text(), /<div style="display: none">/);
  });

  test("are on every response, as are those of the application's middleware", async () => {
    const uris = ['localhost/page/show', 'localhost/page/broken', 'localhost/nothing', 'other.example/page/show'];
    const names = ['x-frame-options', 'x-content-type-options', 'referrer-policy', 'access-control-allow-origin'];
    for (const uri of uris) {
      const { headers } = await guarded.server.fetch(new Request(`http://${uri}`));
      assert.deepEqual(
        names.map((name) => headers.get(name)),
        ['DENY', 'nosniff', 'same-origin', '*'],
        uri,
      );
    }
  });

  test("leave an action's own header", async () => {
    assert.equal((await guarded.send('/page/framed')).headers.get('x-frame-options'), 'SAMEORIGIN');
  });

  test('are sent though a middleware fails to finish the response', async () => {
    logged.resetCalls();
    const { status, headers } = await guarded.send('/page/show', { headers: { 'x-fail': '1' } });
    assert.deepEqual([status, headers.get('x-frame-options'), logged.callCount()], [200, 'DENY', 1]);
  });

  test('include HSTS over HTTPS only', async () => {
    const hstsOf = async (proto: string): Promise<string | null> =>
      (await guarded.send('/nothing', { headers: { 'x-forwarded-proto': proto } })).headers.get(
        'strict-transport-security',
      );
    assert.deepEqual([await hstsOf('https'), await hstsOf('http')], ['max-age=60', null]);
  });

  test("have a new nonce for each page, which its template and the framework's pages get", async () => {
    const [page, error] = [await guarded.send('/page/show'), await guarded.send('/page/broken')];
    assert.notEqual(nonceOf(page), nonceOf(error));
    assert.match(await page.text(), RegExp(`<script nonce="${nonceOf(page)}">[^]*<div hidden>`));
    assert.match(await error.text(), RegExp(`<style nonce="${nonceOf(error)}">`));
    assert.match(page.headers.get('content-security-policy')!, /^(?!.*img-src).*; upgrade-insecure-requests$/);
  });

  test("keep a cached page's nonce valid", async () => {
    const { status, headers } = await guarded.send('/page/show', { headers: { 'if-none-match': '"1"' } });
    assert.deepEqual([status, headers.get('content-security-policy')], [304, null]);
  });
});

describe('Development shows source', () => {
  const cases: [site: typeof plain, host: string, address: string, headers: object, isShown: boolean][] = [
    [plain, 'localhost:8081', '127.0.0.1', {}, true],
    [plain, 'shop.localhost', '::ffff:127.0.0.1', {}, true],
    [plain, '[::1]:8081', '::1', { 'x-forwarded-for': '::1' }, true],
    [plain, 'other.example', '127.0.0.1', {}, false],
    [plain, '127.0.0.1.example', '127.0.0.1', {}, false],
    [plain, 'localhost', '192.168.1.2', {}, false],
    [plain, 'localhost', '127.0.0.1', { 'x-forwarded-for': '127.0.0.1, 203.0.113.9' }, false],
    [plain, 'localhost', '127.0.0.1', { forwarded: 'for=unknown' }, false],
    [plain, 'localhost', '127.0.0.1', { 'x-forwarded-host': 'other.example' }, false],
    [guarded, 'shop.test', '192.168.1.2', {}, true],
    [guarded, 'shop.test', '203.0.113.9', {}, false],
    [guarded, 'localhost', '203.0.113.9', { 'x-forwarded-for': '127.0.0.1' }, false],
  ];
  for (const [site, host, clientAddress, headers, isShown] of cases) {
    test(`${isShown ? 'to' : 'not to'} ${clientAddress} asking for ${host} with ${JSON.stringify(headers)}`, async () => {
      const request = new Request(`http://${host}/page/broken`, { headers: { ...headers } });
      const body = await (await site.server.fetch(request, { clientAddress })).text();
      const found = ['only-in-the-source', 'It broke', 'developerAddresses'].map((text) => body.includes(text));
      assert.deepEqual(found, [isShown, isShown, !isShown]);
    });
  }
});
