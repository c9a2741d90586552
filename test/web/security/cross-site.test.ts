import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, it } from 'node:test';
import { launchChromium, skipWithoutChromium } from '../../support/browser.ts';
import {
  addAccount,
  bootSecured,
  formProvider,
  logIn,
  loginForm,
  PASSWORD,
  securedProject,
  USERNAME,
  whoIs,
} from '../../support/security.ts';

const rootPath = securedProject({
  'Classes/Controller/OpenController.ts': `import { AccountRepository, ActionController, AuthenticationManager, Session, inject, skipCsrfProtection } from 'millrace';
    export class OpenController extends ActionController {
      @inject() session!: Session;
      @inject() accounts!: AccountRepository;
      @inject() authentication!: AuthenticationManager;
      menuAction() { return '<a href="/login/logout">Log out</a>'; }
      async noteAction(note = '') { if (note) this.session.set('note', note); return (await this.session.get('note')) ?? 'none'; }
      @skipCsrfProtection() hookAction() { return 'hooked'; }
      async enterAction(name: string, allowCrossSite = false) {
        await this.authentication.login((await this.accounts.findOneBy({ accountIdentifier: name }))!, undefined, { allowCrossSite });
        return 'entered';
      }
      async leaveAction() { await this.authentication.logout({ allowCrossSite: true }); return 'left'; }
    }`,
  'Classes/Security/Links.ts': `import { AccountRepository } from 'millrace';
    export class LinkProvider {
      constructor(private readonly accounts: AccountRepository) {}
      authenticate({ key }) { return this.accounts.findOneBy({ accountIdentifier: key }); }
    }
    export class QueryToken { credentialsOf({ query }) { return query.key ? query : undefined; } }
    export class MailToken { allowsCrossSite = true; credentialsOf({ query }) { return query.mail && { key: query.mail }; } }`,
});
const linkProvider = (token) => ({
  provider: 'Acme\\Site\\Security\\LinkProvider',
  token: `Acme\\Site\\Security\\${token}`,
});

async function boot(context, crossSiteProtection = {}) {
  const providers = {
    DefaultProvider: formProvider,
    Link: linkProvider('QueryToken'),
    Mail: linkProvider('MailToken'),
  };
  const application = await bootSecured(rootPath, { authentication: { providers }, crossSiteProtection });
  context.after(() => application.shutdown());
  for (const name of ['ann', 'eve']) await addAccount(application, name);
  return application;
}

const crossSite = { 'sec-fetch-site': 'cross-site' };
const foreign = [
  crossSite,
  { 'sec-fetch-site': 'same-site', origin: 'http://localhost:81' },
  { origin: 'https://other.test' },
  { origin: 'http://localhost.other.test' },
  { origin: 'null' },
  { referer: 'https://other.test/?http://localhost/' },
];
const own = [
  {},
  { 'sec-fetch-site': 'same-origin', origin: 'null' },
  { 'sec-fetch-site': 'none' },
  { origin: 'https://localhost' },
  { referer: 'http://localhost/page' },
  { ...crossSite, origin: 'https://partner.test' },
  { ...crossSite, referer: 'https://partner.test/page' },
  { ...crossSite, origin: 'capacitor://localhost' },
];

describe('another site', () => {
  it('logs nobody in or out, at any action, and spends no attempts', async (context) => {
    const application = await boot(context);
    const browser = application.browser();
    await logIn(browser, 'ann');
    for (const headers of foreign) {
      for (const [path, init] of [
        ['/login/authenticate', loginForm('eve')],
        ['/login/authenticate', loginForm('ann', 'wrong')],
        ['/open/hook', loginForm('eve')],
        ['/open/enter?name=eve', { method: 'POST' }],
        ['/?key=eve&password=x', {}],
        ['/login/logout', { method: 'POST' }],
      ]) {
        const page = await application.browser().open(path, { ...init, headers });
        assert.deepEqual([page.status, page.headers.getSetCookie()], [403, []], path + JSON.stringify(headers));
      }
      for (const path of ['/login/logout', '/open/enter?name=eve'])
        assert.equal((await browser.open(path, { headers })).status, 403);
    }
    assert.equal(await whoIs(browser), 'ann');
    assert.equal((await logIn(application.browser(), 'ann')).json().account, 'ann');
  });

  it('is neither the own site, nor a trusted one, nor a client that is no browser', async (context) => {
    const application = await boot(context, { trustedOrigins: ['https://Partner.test:443/', 'capacitor://localhost'] });
    for (const headers of own) {
      const browser = application.browser();
      await browser.open('/login/authenticate', { ...loginForm('ann'), headers });
      assert.equal(await whoIs(browser), 'ann', JSON.stringify(headers));
      await browser.open('/login/logout', { headers });
      assert.equal(await whoIs(browser), null);
    }
    await assert.rejects(boot(context, { trustedOrigins: ['partner.test'] }), /"partner.test" is no origin/);
  });

  for (const strict of [false, true]) {
    it(`may ${strict ? 'do only what is declared, if strict' : 'link to a login, and post'}`, async (context) => {
      const application = await boot(context, { strict });
      const whoFollows = async (path, init = {}) => {
        const browser = application.browser();
        await browser.open(path, { headers: crossSite, ...init });
        return whoIs(browser);
      };
      for (const path of ['/?key=eve', '/open/enter?name=eve']) {
        assert.equal(await whoFollows(path), strict ? null : 'eve');
        assert.equal(await whoFollows(path, { headers: { ...crossSite, 'sec-fetch-dest': 'image' } }), null);
      }
      for (const path of ['/?mail=eve', '/open/enter?name=eve&allowCrossSite=1'])
        assert.equal(await whoFollows(path), 'eve');
      const statusOf = async (path, method, headers = crossSite) =>
        (await application.browser().open(path, { method, headers })).status;
      for (const method of ['POST', 'DELETE']) assert.equal(await statusOf('/open/note', method), strict ? 403 : 200);
      const allowed = [statusOf('/open/hook', 'POST'), statusOf('/open/note', 'POST', {}), statusOf('/open/leave')];
      assert.deepEqual(await Promise.all(allowed), [200, 200, 200]);
    });
  }

  it('does no harm in Chromium', { skip: skipWithoutChromium }, async (context) => {
    const site = `http://127.0.0.1:${(await (await boot(context)).listen({ port: 0 })).port}`;
    const html = `<a id="out" href="${site}/login/logout" rel="noreferrer">Out</a>
      <form method="post" action="${site}/login/authenticate"><input name="${USERNAME}" value="eve">
        <input name="${PASSWORD}" value="eve-secret"><button id="in">In</button></form>
      <form method="post" action="${site}/open/note?note=theirs"><button id="note">Note</button></form>`;
    const other = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html));
    await once(other.listen(0, '127.0.0.1'), 'listening');
    context.after(() => other.close());
    const chromium = await launchChromium();
    context.after(() => chromium.close());
    const page = await chromium.newPage();
    const click = (selector) => Promise.all([page.waitForNavigation(), page.click(selector)]);
    const textAt = async (path) => (await page.goto(site + path)).text();
    const who = async () => JSON.parse(await textAt('/')).account;

    await page.goto(`http://localhost:${other.address().port}/`);
    await click('#note');
    assert.equal(await textAt('/open/note'), 'theirs');
    await page.goto(`${site}/login/login`);
    await page.fill(`[name="${USERNAME}"]`, 'ann');
    await page.fill('[type=password]', 'ann-secret');
    await click('button');
    assert.equal(await textAt('/open/note'), 'theirs');
    // Another port is the same site, and gets the cookie sent. Another host doesn't.
    for (const host of ['127.0.0.1', 'localhost']) {
      for (const selector of ['#in', '#out', '#note']) {
        await page.goto(`http://${host}:${other.address().port}/`);
        await click(selector);
        assert.equal(await who(), 'ann', host + selector);
      }
    }
    await page.goto(`${site}/open/menu`);
    await click('a');
    assert.equal(await who(), null);
  });
});
