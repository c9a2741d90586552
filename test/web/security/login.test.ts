import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { AccountRepository, AuthenticationManager, Database, PasswordHasher } from '../../../src/index.ts';
import { launchChromium, skipWithoutChromium } from '../../support/browser.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import {
  addAccount,
  bootSecured,
  logIn,
  loginForm,
  METHOD,
  PASSWORD,
  privileges,
  securedProject,
  USERNAME,
  whoIs,
} from '../../support/security.ts';

const rootPath = securedProject({
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: {
      [METHOD]: { 'Acme.Site:Desk': { matcher: 'method(Acme\\Site\\Controller\\DeskController->.*Action())' } },
    },
    roles: { 'Acme.Site:Editor': privileges({ 'Acme.Site:Desk': 'GRANT' }), 'Acme.Library:Librarian': [] },
  }),
  'Classes/Controller/DeskController.ts': `import { ActionController, type Integer } from 'millrace';
    export class DeskController extends ActionController {
      indexAction(page: Integer = 1) { this.view.assign('page', page); }
      saveAction() { return 'saved'; }
    }`,
  'Classes/Controller/OpenController.ts': `import { AccountFactory, AccountRepository, ActionController, AuthenticationManager, Session, inject, skipCsrfProtection } from 'millrace';
    export class OpenController extends ActionController {
      @inject() session!: Session;
      @inject() factory!: AccountFactory;
      @inject() accounts!: AccountRepository;
      @inject() authentication!: AuthenticationManager;
      async noteAction(note = '') { if (note) this.session.set('note', note); return (await this.session.get('note')) ?? 'none'; }
      @skipCsrfProtection() hookAction() { return 'hooked'; }
      async registerAction(name: string) {
        const account = await this.factory.createAccountWithPassword(name, 'secret');
        this.accounts.add(account);
        await this.authentication.login(account);
        return 'welcome';
      }
    }`,
  'Classes/Controller/ItemController.ts': `import { RestController, skipCsrfProtection } from 'millrace';
    export class ItemController extends RestController {
      @skipCsrfProtection() createAction() { return 'created'; }
      deleteAction(resource: string) { return 'deleted'; }
    }`,
  'Resources/Private/Templates/Desk/Index.html': `<h1>Desk {page}</h1><meta content="{f:security.csrfToken()}">
    <f:form id="save" action="save"><button>Save</button></f:form>
    <f:form id="logout" controller="Login" action="logout"><button>Log out</button></f:form>`,
});
const cookieOf = (response) => response.headers.getSetCookie()[0]?.split(';')[0];
const skips = await Promise.all(engines.map(skipWithoutDatabase));

describe('a form login', () => {
  let application;
  const loggedIn = async (name, roles = ['Acme.Site:Editor']) => {
    await addAccount(application, name, roles);
    const browser = application.browser();
    await logIn(browser, name);
    return browser;
  };
  const withAccount = (name, work) =>
    application.run(async () => {
      const accounts = application.get(AccountRepository);
      return work(
        await accounts.findByAccountIdentifierAndAuthenticationProviderName(name, 'DefaultProvider'),
        accounts,
      );
    });

  before(async () => {
    application = await bootSecured(rootPath);
    await addAccount(application, 'ann', ['Acme.Site:Editor']);
  });
  after(() => application.shutdown());

  it('leads to the form and back to the page that was asked for, once', async () => {
    const browser = application.browser();
    const form = await browser.open('/desk/index?page=3');
    assert.equal(form.url.pathname, '/login/login');
    const again = await form.submit('form', { [USERNAME]: 'ann', [PASSWORD]: 'wrong' });
    assert.deepEqual(again.texts('.flashmessages-error'), ['The username or password is wrong.']);
    const desk = await again.submit('form', { [USERNAME]: 'ann', [PASSWORD]: 'ann-secret' });
    assert.deepEqual(desk.texts('h1'), ['Desk 3']);
    assert.equal(desk.headers.get('cache-control'), 'private');
    assert.equal((await logIn(browser, 'ann')).url.pathname, '/');
  });

  it('asks for the login before it looks at arguments, and refuses other roles', async () => {
    assert.equal((await application.browser().open('/desk/index?page=x')).url.pathname, '/login/login');
    assert.equal((await (await loggedIn('bob', [])).open('/desk/index?page=x')).status, 403);
  });

  it('returns neither to another site, nor to a form or a fetch', async () => {
    for (const [path, init] of [
      ['/desk/save', { method: 'POST' }],
      ['/desk/save', { headers: { 'sec-fetch-dest': 'empty' } }],
    ]) {
      const browser = application.browser();
      await browser.open(path, init);
      assert.equal((await logIn(browser, 'ann')).url.pathname, '/');
    }
    const response = await application.fetch(new Request('http://other.test/desk/index'));
    assert.equal(response.headers.get('location'), '/login/login');
    const headers = { cookie: cookieOf(response) };
    const login = await application.fetch(
      new Request('http://localhost/login/authenticate', { ...loginForm('ann'), headers }),
    );
    assert.equal(login.headers.get('location'), '/desk/index');
  });

  it('starts no session for an open page or the form', async () => {
    for (const path of ['/', '/login/login']) assert.equal(cookieOf(await application.browser().open(path)), undefined);
  });

  it('renews the session id and keeps the data; logging out destroys both', async () => {
    const browser = application.browser();
    const early = cookieOf(await browser.open('/open/note?note=kept'));
    const late = cookieOf(await browser.open('/login/authenticate', { ...loginForm('ann'), redirect: 'manual' }));
    const holderOf = (cookie) => whoIs(application.browser({ headers: { cookie } }));
    assert.deepEqual([await holderOf(early), await holderOf(late)], [null, 'ann']);
    assert.equal((await browser.open('/open/note')).body, 'kept');
    await (await browser.open('/desk/index')).submit('#logout');
    assert.equal(await holderOf(late), null);
    assert.equal((await browser.open('/open/note')).body, 'none');
  });

  it("does not hand one account's session to the next", async () => {
    const browser = await loggedIn('cat');
    await browser.open('/open/note?note=private');
    await logIn(browser, 'ann');
    assert.deepEqual([await whoIs(browser), (await browser.open('/open/note')).body], ['ann', 'none']);
  });

  it('takes access away with the next request', async () => {
    const [dan, eve, fay, gus] = [
      await loggedIn('dan'),
      await loggedIn('eve'),
      await loggedIn('fay'),
      await loggedIn('gus'),
    ];
    await withAccount('dan', (account, accounts) => (account.removeRole('Acme.Site:Editor'), accounts.update(account)));
    await withAccount('eve', (account, accounts) =>
      accounts.update(Object.assign(account, { expirationDate: new Date(1e12) })),
    );
    await withAccount('fay', (account, accounts) => accounts.remove(account));
    assert.equal(
      await withAccount('gus', (account) => application.get(AuthenticationManager).destroySessionsOf(account)),
      1,
    );
    assert.equal((await dan.open('/desk/index')).status, 403);
    assert.deepEqual([await whoIs(eve), await whoIs(fay), await whoIs(gus)], [null, null, null]);
    assert.equal((await logIn(application.browser(), 'eve')).url.pathname, '/login/login');
  });

  it('logs in a new account without credentials, and keeps it current', async () => {
    const browser = application.browser();
    await browser.open('/open/register?name=new', { method: 'POST' });
    assert.equal(await whoIs(browser), 'new');
    await withAccount('new', (account, accounts) => accounts.remove(account));
    assert.equal(await whoIs(browser), null);
  });

  it('counts failures and records the success', async () => {
    await addAccount(application, 'hal');
    const record = () =>
      withAccount('hal', (one) => [one.failedAuthenticationCount, one.lastSuccessfulAuthenticationDate !== null]);
    await Promise.all([1, 2].map(() => logIn(application.browser(), 'hal', 'wrong')));
    assert.deepEqual(await record(), [2, false]);
    await logIn(application.browser(), 'hal');
    assert.deepEqual(await record(), [0, true]);
  });

  it('checks one stored hash for an unknown account too, and never accepts it', async (context) => {
    const validate = context.mock.method(application.get(PasswordHasher), 'validatePassword', async () => true);
    for (const name of ['nobody', 'no one', 'none'])
      assert.equal((await logIn(application.browser(), name)).url.pathname, '/login/login');
    const rows = await application.get(Database).query('SELECT credentialssource FROM neos_flow_security_account');
    const stored = rows.map((row) => row.credentialssource);
    assert.deepEqual(
      validate.mock.calls.map((call) => stored.includes(call.arguments[1])),
      [true, true, true],
    );
  });

  it('takes malformed credentials for wrong ones, and none from the query', async () => {
    const forms = [loginForm('', ''), loginForm('a\0b'), loginForm('x'.repeat(5000)), loginForm('ann', 'ann-secret\0')];
    forms.push({ method: 'POST', body: new URLSearchParams({ [`${USERNAME}[]`]: 'ann', [PASSWORD]: 'ann-secret' }) });
    for (const form of forms)
      assert.equal((await application.browser().open('/login/authenticate', form)).url.pathname, '/login/login');
    const page = await application.browser().open(`/login/authenticate?${loginForm('ann').body}`, { method: 'POST' });
    assert.equal(page.url.pathname, '/login/login');
  });

  it('wants the CSRF token with every unsafe request of a session, protected or not', async () => {
    const [browser, other] = [await loggedIn('ida'), await loggedIn('jon')];
    const desk = await browser.open('/desk/index');
    const [token] = desk.attributes('meta', 'content');
    const foreign = (await other.open('/')).json().csrfToken;
    const statusOf = async (path, init) => (await browser.open(path, { method: 'POST', ...init })).status;
    assert.equal((await desk.submit('#save')).body, 'saved');
    assert.equal(await statusOf('/open/note', { method: 'DELETE', headers: { 'X-Flow-Csrftoken': token } }), 200);
    assert.equal(await statusOf('/open/note', { json: { __csrfToken: token } }), 200);
    assert.equal(await statusOf('/open/hook'), 200);
    assert.equal(await statusOf('/item/index', { json: {} }), 200);
    assert.equal(await statusOf('/item/index?resource=1', { method: 'DELETE' }), 403);
    for (const __csrfToken of [undefined, '', foreign, [token], 'ä'.repeat(token.length)]) {
      for (const path of ['/desk/save', '/open/note', '/login/logout'])
        assert.equal(await statusOf(path, { json: { __csrfToken } }), 403);
    }
    assert.equal(await statusOf('/desk/save', loginForm('ann')), 403);
    assert.equal((await application.browser().open('/open/note', { method: 'POST' })).status, 200);
  });

  it('works in Chromium', { skip: skipWithoutChromium }, async (context) => {
    const { port } = await application.listen({ port: 0 });
    const chromium = await launchChromium();
    context.after(() => chromium.close());
    const page = await chromium.newPage();
    await page.goto(`http://127.0.0.1:${port}/desk/index?page=2`);
    await page.fill(`[name="${USERNAME}"]`, 'ann');
    await page.fill('[type=password]', 'ann-secret');
    await page.click('button');
    assert.equal(await page.textContent('h1'), 'Desk 2');
    await page.click('#logout button');
    await page.waitForURL(`http://127.0.0.1:${port}/`);
    assert.match(await page.textContent('body'), /"account":\s*null/);
  });
});

for (const [index, engine] of engines.entries()) {
  it(`the account that Flow wrote logs in on ${engine}`, { skip: skips[index] }, async () => {
    const dump = await createDatabase(engine, { flowDump: true });
    const persistence = { ...dump.settings.Neos.Flow.persistence, addMissingTables: false };
    const application = await bootSecured(rootPath, undefined, { settings: { Neos: { Flow: { persistence } } } });
    try {
      assert.equal(application.get(Database).engine, engine);
      const browser = application.browser();
      for (const name of ['librarian', 'unknown'])
        assert.equal((await logIn(browser, name, 'wrong')).url.pathname, '/login/login');
      const { account, roles } = (await logIn(browser, 'librarian', 'example-password')).json();
      assert.equal(account, 'librarian');
      assert.deepEqual(roles, ['Neos.Flow:Everybody', 'Neos.Flow:AuthenticatedUser', 'Acme.Library:Librarian']);
      assert.match((await addAccount(application, 'second')).credentialsSource, /^bcrypt=>\$2y\$04\$/);
      assert.equal((await logIn(browser, 'second')).json().account, 'second');
    } finally {
      await application.shutdown();
      await dump.drop();
    }
  });
}
