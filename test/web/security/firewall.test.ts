import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, it } from 'node:test';
import { isThenable } from '../../../src/base/async/maybe-promise.ts';
import { runInExecution } from '../../../src/base/execution/execution.ts';
import { HttpRequest, HttpResponse } from '../../../src/index.ts';
import { addAccount, bootSecured, formProvider, logIn, securedProject } from '../../support/security.ts';

const rootPath = securedProject({
  'Classes/Controller/AdminController.ts': `import { ActionController } from 'millrace';
    export class AdminController extends ActionController { indexAction() { return 'admin'; } }`,
  'Classes/Curfew.ts': `export class Curfew { async invoke({ httpRequest }) { return httpRequest.query.late === undefined; } }`,
});
const uri = (uriPattern, interceptor) => ({ pattern: 'Uri', patternOptions: { uriPattern }, interceptor });

async function boot(context, firewall, providers = {}) {
  const application = await bootSecured(rootPath, { firewall, authentication: { providers } });
  context.after(() => application.shutdown());
  const statusOf = async (url, clientAddress) =>
    (await application.fetch(new Request(new URL(url, 'http://localhost')), { clientAddress })).status;
  return { application, statusOf };
}

describe('the firewall', () => {
  it('refuses a path however it is spelt, whatever another filter grants', async (context) => {
    const { statusOf } = await boot(context, {
      filters: { all: uri('.*', 'AccessGrant'), admin: uri('\\/admin\\/index', 'AccessDeny') },
    });
    for (const path of ['/admin/index', '/%61dmin/index', '/Admin/INDEX?a=b', '/admin/index/'])
      assert.equal(await statusOf(path), 403, path);
    assert.equal(await statusOf('/'), 200);
  });

  it('holds for each spelling of a path below a base URI', async (context) => {
    const settings = { Neos: { Flow: { http: { baseUri: 'http://localhost/shop/' } } } };
    const refusedBy = async (uriPattern, paths) => {
      const application = await bootSecured(
        rootPath,
        { firewall: { filters: { one: uri(uriPattern, 'AccessDeny') } } },
        { settings },
      );
      context.after(() => application.shutdown());
      const statuses = await Promise.all(
        paths.map(async (path) => (await application.browser().open(`http://localhost${path}`)).status),
      );
      return paths.filter((_, index) => statuses[index] === 403);
    };
    const admin = ['/shop/admin/index', '/admin/index', '/shop//admin/index/'];
    const login = ['/shop/login/who'];
    for (const pattern of ['/shop/admin/.*', '/admin/index/', '(?!/shop/login/).*']) {
      assert.deepEqual(await refusedBy(pattern, [...admin, ...login]), admin, pattern);
    }
    assert.deepEqual(await refusedBy('(?!/login/).*', [...admin, '/login/who']), admin);
    // The Kelvin sign is a k in lower case.
    assert.deepEqual(await refusedBy('/back/.*', ['/bac%E2%84%AA/index']), ['/bac%E2%84%AA/index']);
  });

  it('with rejectAll admits only the listed addresses and hosts', async (context) => {
    const grant = (pattern, patternOptions) => ({ pattern, patternOptions, interceptor: 'AccessGrant' });
    const filters = {
      four: grant('Ip', { cidrPattern: '192.0.2.0/25' }),
      six: grant('Ip', { cidrPattern: '2001:db8::/32' }),
      host: grant('Host', { hostPattern: '*.example.test' }),
    };
    const { statusOf } = await boot(context, { rejectAll: true, filters });
    for (const address of ['192.0.2.7', '::ffff:192.0.2.7', '2001:db8::1'])
      assert.equal(await statusOf('/', address), 200, address);
    for (const address of ['192.0.2.128', '2001:db9::1', undefined])
      assert.equal(await statusOf('/', address), 403, address);
    assert.equal(await statusOf('http://www.example.test:81/'), 200);
    for (const host of ['www.exampleXtest', 'www.example.test.other.test'])
      assert.equal(await statusOf(`http://${host}/`), 403);
  });

  it("can ask for a login, run the application's interceptor, and do without the CSRF filter", async (context) => {
    const filters = {
      login: uri('/admin/.*', 'RequireAuthentication'),
      curfew: uri('.*', 'Acme\\Site\\Curfew'),
      'Neos.Flow:CsrfProtection': null,
    };
    const { application, statusOf } = await boot(context, { filters }, { DefaultProvider: formProvider });
    await addAccount(application, 'ann');
    const browser = application.browser();
    assert.equal((await browser.open('/admin/index')).url.pathname, '/login/login');
    assert.equal((await logIn(browser, 'ann')).body, 'admin');
    assert.equal((await browser.open('/admin/index', { method: 'POST' })).status, 200);
    assert.equal(await statusOf('/?late'), 403);
  });

  it('leaves the addresses of a host server alone', async (context) => {
    const { application } = await boot(context, { rejectAll: true });
    const handler = application.createHandler();
    const server = createServer((request, response) => handler(request, response, () => response.end('host')));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    context.after(() => server.close().closeAllConnections());
    const get = (path) => fetch(`http://127.0.0.1:${server.address().port}${path}`);
    assert.equal(await (await get('/elsewhere')).text(), 'host');
    assert.equal((await get('/admin/index')).status, 403);
  });
});

it('a visitor without a session or credentials passes without a promise', async (context) => {
  const basic = { provider: 'PersistedUsernamePasswordProvider', token: 'UsernamePasswordHttpBasic' };
  const { application } = await boot(context, {}, { DefaultProvider: formProvider, basic });
  const [session, security] = ['Session', 'SecurityEntryPoint'].map((name) =>
    application.get(`Millrace\\${name}Middleware`),
  );
  const request = new HttpRequest({ uri: '/', method: 'POST', headers: { cookie: 'theme=dark' } });
  const response = runInExecution(() =>
    session.process(request, () => security.process(request, () => new HttpResponse('open'))),
  );
  assert.equal(isThenable(response), false);
  assert.deepEqual([response.body, response.headers], ['open', {}]);
});
