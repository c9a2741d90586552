import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { AccountRepository, PasswordHasher, SignalDispatcher } from '../../../src/index.ts';
import {
  addAccount,
  bootSecured,
  formProvider,
  logIn,
  METHOD,
  privileges,
  securedProject,
  whoIs,
} from '../../support/security.ts';

const controller = (name) => `import { ActionController } from 'millrace';
  export class ${name}Controller extends ActionController { indexAction() { return '${name}'; } }`;

const rootPath = securedProject({
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: {
      [METHOD]: { 'Acme.Site:Inside': { matcher: 'method(Acme\\Site\\Controller\\(Api|Desk)Controller->.*Action())' } },
    },
    roles: { 'Acme.Site:User': privileges({ 'Acme.Site:Inside': 'GRANT' }), 'Acme.Site:Extra': {} },
  }),
  'Classes/Controller/ApiController.ts': controller('Api'),
  'Classes/Controller/DeskController.ts': controller('Desk'),
  'Classes/Security/KeyProvider.ts': `import { Account, AccountRepository, type AuthenticationProvider } from 'millrace';
    export class KeyProvider implements AuthenticationProvider {
      static readonly token = 'BearerToken';
      constructor(private readonly accounts: AccountRepository) {}
      async authenticate({ bearer }, { name, options }) {
        if (bearer !== options.key) return null;
        const account = Object.assign(new Account(), { accountIdentifier: 'robot', authenticationProviderName: name, roleIdentifiers: [options.role] });
        if (options.stores) this.accounts.add(account);
        return account;
      }
    }`,
  'Classes/Security/LinkToken.ts': `export class LinkToken {
    credentialsOf({ query }, { parameter }) { return query[parameter] ? { bearer: query[parameter] } : undefined; }
  }`,
  'Classes/Security/HeaderPattern.ts': `export class HeaderPattern {
    matchRequest(request, { name }) { return request.httpRequest.header(name) !== undefined; }
  }`,
  'Classes/Security/TeapotEntryPoint.ts': `import { HttpResponse } from 'millrace';
    export class TeapotEntryPoint { startAuthentication(_request, { text }) { return new HttpResponse(text, { status: 418 }); } }`,
});

async function boot(context, providers, authenticationStrategy = 'atLeastOneToken') {
  const application = await bootSecured(rootPath, { authentication: { providers, authenticationStrategy } });
  context.after(() => application.shutdown());
  await addAccount(application, 'ann', ['Acme.Site:User']);
  return application;
}

const basic = (text) => ({ headers: { authorization: `Basic ${Buffer.from(text).toString('base64')}` } });
const bearer = { headers: { authorization: 'Bearer key' } };
const keyProvider = (role, more) => ({
  provider: 'Acme\\Site\\Security\\KeyProvider',
  providerOptions: { key: 'key', role, ...more },
});
const forController = (name) => ({
  pattern: 'ControllerObjectName',
  patternOptions: { controllerObjectNamePattern: `Acme\\Site\\Controller\\${name}.*` },
});

describe('providers', () => {
  it('serve HTTP Basic for one area and the form for others, from the same accounts', async (context) => {
    const application = await boot(context, {
      DefaultProvider: {
        ...formProvider,
        requestPatterns: { desk: forController('Desk'), login: forController('Login') },
      },
      Api: {
        provider: 'Neos\\Flow\\Security\\Authentication\\Provider\\PersistedUsernamePasswordProvider',
        providerOptions: { lookupProviderName: 'DefaultProvider' },
        token: 'Neos\\Flow\\Security\\Authentication\\Token\\UsernamePasswordHttpBasic',
        entryPoint: 'HttpBasic',
        entryPointOptions: { realm: 'The "API"' },
        requestPatterns: { api: forController('Api'), off: false },
      },
      Off: false,
    });
    await addAccount(application, 'zoë', ['Acme.Site:User']);
    const browser = application.browser();
    for (const init of [{}, basic('ann:wrong'), basic('ann'), { headers: { authorization: 'Basic %%%' } }]) {
      const { status, headers } = await browser.open('/api/index', init);
      assert.deepEqual(
        [status, headers.get('www-authenticate'), headers.getSetCookie()],
        [401, 'Basic realm="The \\"API\\"", charset="UTF-8"', []],
      );
    }
    const page = await browser.open('/api/index', { method: 'POST', ...basic('zoë:zoë-secret') });
    assert.deepEqual([page.body, page.headers.getSetCookie()], ['Api', []]);
    assert.equal((await browser.open('/desk/index', basic('ann:ann-secret'))).url.pathname, '/login/login');
    assert.equal((await logIn(browser, 'ann')).body, 'Desk');
    assert.equal((await browser.open('/api/index')).status, 401);
  });

  it("may be the application's own, as may tokens, patterns and entry points", async (context) => {
    const application = await boot(context, {
      Link: {
        ...keyProvider('Acme.Site:User'),
        token: 'Acme\\Site\\Security\\LinkToken',
        tokenOptions: { parameter: 'link' },
        requestPatterns: {
          header: { pattern: 'Acme\\Site\\Security\\HeaderPattern', patternOptions: { name: 'x-app' } },
        },
        entryPoint: 'Acme\\Site\\Security\\TeapotEntryPoint',
        entryPointOptions: { text: 'Use your link.' },
      },
    });
    const events = [];
    for (const signal of ['authenticatedToken', 'loggedOut']) {
      application
        .get(SignalDispatcher)
        .connect(
          'Millrace\\AuthenticationManager',
          signal,
          (account) => void events.push(`${signal} ${account.accountIdentifier}`),
        );
    }
    const browser = application.browser({ headers: { 'x-app': '1' } });
    assert.equal((await application.browser().open('/desk/index?link=key')).status, 401);
    assert.equal((await browser.open('/desk/index?link=wrong')).body, 'Use your link.');
    assert.equal((await browser.open('/desk/index?link=key')).body, 'Desk');
    assert.equal(await whoIs(browser), 'robot');
    assert.equal((await browser.open('/login/logout')).json().account, null);
    assert.deepEqual(events, ['authenticatedToken robot', 'loggedOut robot']);
  });

  it('answer a wrong key with 401 and not with a form, and a right one privately', async (context) => {
    const application = await boot(context, { DefaultProvider: formProvider, Key: keyProvider('Acme.Site:User') });
    const open = (init) => application.browser().open('/api/index', { ...init, redirect: 'manual' });
    const { status, headers } = await open({ headers: { authorization: 'Bearer wrong' } });
    assert.deepEqual([status, headers.get('www-authenticate')], [401, 'Bearer error="invalid_token"']);
    assert.equal((await open({})).status, 303);
    assert.equal((await open(bearer)).headers.get('cache-control'), 'private');
  });

  it('ask for a bearer token where none was sent', async (context) => {
    const application = await boot(context, { Key: keyProvider('Acme.Site:User') });
    const { status, headers } = await application.browser().open('/api/index');
    assert.deepEqual([status, headers.get('www-authenticate')], [401, 'Bearer']);
  });

  it("let another site's link reach an action that logs out while nobody is logged in", async (context) => {
    const application = await boot(context, { DefaultProvider: formProvider });
    const page = await application.browser().open('/login/logout', { headers: { 'sec-fetch-site': 'cross-site' } });
    assert.deepEqual([page.status, page.json().account], [200, null]);
  });

  it('may store an account during a GET request', async (context) => {
    const application = await boot(context, { Key: keyProvider('Acme.Site:User', { stores: true }) });
    assert.equal((await application.browser().open('/api/index', bearer)).body, 'Api');
    assert.equal(await application.get(AccountRepository).countBy({ authenticationProviderName: 'Key' }), 1);
  });

  it('fall back on each other without spending the throttle, and take other field names', async (context) => {
    const tokenOptions = { usernamePostField: 'login.name', passwordPostField: 'login.word' };
    const application = await boot(context, {
      First: { ...formProvider, tokenOptions },
      DefaultProvider: { ...formProvider, tokenOptions },
    });
    for (let count = 0; count < 7; count++) {
      const page = await application
        .browser()
        .open('/login/authenticate', { json: { login: { name: 'ann', word: 'ann-secret' } } });
      assert.equal(page.json().account, 'ann');
    }
  });

  it('include one for a key in a file', async (context) => {
    const application = await boot(context, {
      Key: {
        provider: 'FileBasedSimpleKeyProvider',
        providerOptions: { keyName: 'AdminKey', authenticateRoles: ['Acme.Site:User'] },
        tokenOptions: { passwordPostField: 'key' },
        entryPoint: 'WebRedirect',
        entryPointOptions: { uri: 'login/login' },
      },
    });
    const folder = join(application.kernel.dataPath, 'Persistent/FileBasedSimpleKeyService');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'AdminKey'), await application.get(PasswordHasher).hashPassword('sesame', 'pbkdf2'));
    assert.equal(
      (await application.browser().open('/desk/index', { json: { key: 'wrong' } })).url.pathname,
      '/login/login',
    );
    assert.equal((await application.browser().open('/desk/index', { json: { key: 'sesame' } })).body, 'Desk');
  });

  const mistakes = [
    [{ provider: 'PersistedUsernamePaswordProvider' }, /Did you mean "PersistedUsernamePasswordProvider"/],
    [{ token: 'BearerToken' }, /provider: It names no authentication provider/],
    [{ provider: 'Acme\\Site\\Security\\LinkToken' }, /no method authenticate/],
    [{ ...formProvider, entryPointOptions: null }, /needs the option "routeValues" or "uri"/],
    [{ ...formProvider, requestPattern: {} }, /Did you mean "requestPatterns"/],
    [
      { ...formProvider, requestPatterns: { a: { pattern: 'Ip', patternOptions: { cidrPattern: '10.0.0.0/40' } } } },
      /no address or range/,
    ],
    [
      { ...formProvider, requestPatterns: { a: { pattern: 'Uri', patternOptions: { uriPattern: '/a[' } } } },
      /cannot be used/,
    ],
  ];
  for (const [provider, message] of mistakes) {
    it(`stop the boot: ${message.source}`, () =>
      assert.rejects(bootSecured(rootPath, { authentication: { providers: { provider } } }), { message }));
  }
});

describe('the strategy', () => {
  const providers = { DefaultProvider: formProvider, Key: keyProvider('Acme.Site:Extra') };
  const [user, extra] = ['Acme.Site:User', 'Acme.Site:Extra'];
  // What nobody gets for a protected page, and the roles with the form alone and with both.
  const expectations = {
    atLeastOneToken: [303, [user], [user, extra]],
    oneToken: [303, [user], [user]],
    allTokens: [303, [], [user, extra]],
    anyToken: [403, [user], [user, extra]],
  };
  for (const [strategy, expected] of Object.entries(expectations)) {
    it(strategy, async (context) => {
      const application = await boot(context, providers, strategy);
      const browser = application.browser();
      const rolesWith = async (init) =>
        (await browser.open('/', init)).json().roles.filter((role) => role.startsWith('Acme'));
      const { status } = await browser.open('/desk/index', { redirect: 'manual' });
      await logIn(browser, 'ann');
      assert.deepEqual([status, await rolesWith({}), await rolesWith(bearer)], expected);
    });
  }
});
