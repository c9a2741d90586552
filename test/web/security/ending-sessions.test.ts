import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  AccountRepository,
  AuthenticationManager,
  Database,
  PasswordHasher,
  PersistenceManager,
} from '../../../src/index.ts';
import { sessionCache } from '../../../src/web/session/services.ts';
import { addAccount, bootSecured, formProvider, logIn, securedProject, whoIs } from '../../support/security.ts';

const rootPath = securedProject({
  'Classes/Controller/MeController.ts': `import { AccountRepository, ActionController, AuthenticationManager, PasswordHasher, SecurityContext, inject } from 'millrace';
    export class MeController extends ActionController {
      @inject() security!: SecurityContext;
      @inject() hasher!: PasswordHasher;
      @inject() accounts!: AccountRepository;
      @inject() authentication!: AuthenticationManager;
      async endAction(keepCurrent = false, again = false) {
        const account = this.security.account!;
        const count = await this.authentication.destroySessionsOf(account, { keepCurrent });
        if (again) await this.authentication.login(account);
        return String(count);
      }
      async resetAction() {
        const account = (await this.accounts.findOneBy({ accountIdentifier: 'ann' }))!;
        await this.authentication.login(account);
        return String(await this.authentication.destroySessionsOf(account));
      }
      async passwordAction(word: string) {
        this.security.account!.credentialsSource = await this.hasher.hashPassword(word);
        this.accounts.update(this.security.account!);
        return 'changed';
      }
    }`,
});

async function boot(context, passwordChangeEndsSessions = false) {
  const application = await bootSecured(rootPath, {
    authentication: { providers: { DefaultProvider: formProvider }, passwordChangeEndsSessions },
    cryptography: { BCryptHashingStrategy: { cost: 5 } },
  });
  context.after(() => application.shutdown());
  await addAccount(application, 'ann');
  const accounts = application.get(AccountRepository);
  const withAccount = (accountIdentifier, work) =>
    application.run(async () => work(await accounts.findOneBy({ accountIdentifier })));
  return {
    application,
    withAccount,
    change: (name, fields) => withAccount(name, (account) => accounts.update(Object.assign(account, fields))),
    end: (name) => withAccount(name, (account) => application.get(AuthenticationManager).destroySessionsOf(account)),
    async loggedIn(name, password = `${name}-secret`) {
      const browser = application.browser();
      await logIn(browser, name, password);
      return browser;
    },
  };
}

const whoAre = (...browsers) => Promise.all(browsers.map(whoIs));

async function post(browser, path) {
  const { csrfToken } = (await browser.open('/')).json();
  return (await browser.open(path, { method: 'POST', headers: { 'x-flow-csrftoken': csrfToken } })).body;
}

/** Runs `meanwhile` when the next login has read its account. */
function interruptCheck(context, application, meanwhile) {
  const validate = context.mock.method(application.get(PasswordHasher), 'validatePassword', async () => {
    validate.mock.restore();
    await new Promise((resolve) => setTimeout(resolve, 2));
    await meanwhile();
    return true;
  });
}

describe('destroySessionsOf', () => {
  for (const isOld of [false, true]) {
    it(`follows the account and not its name${isOld ? ', in sessions that know only the name' : ''}`, async (context) => {
      const { application, change, end, loggedIn } = await boot(context);
      const first = await loggedIn('ann');
      const cache = sessionCache(application.kernel);
      const add = context.mock.method(cache, 'set');
      const second = await loggedIn('ann');
      if (isOld) {
        const [identifier, record] = add.mock.calls[0].arguments;
        const { logins } = record.values.get('Neos.Flow:Logins');
        const { tag, identifier: account } = logins.get('DefaultProvider');
        logins.set('DefaultProvider', { tag, identifier: account });
        await cache.set(identifier, { ...record, tags: [tag] }, { tags: [tag] });
      }
      await change('ann', { accountIdentifier: 'anna' });
      await addAccount(application, 'ann');
      const namesake = await loggedIn('ann');
      assert.equal(await end('ann'), 1);
      assert.deepEqual(await whoAre(first, second, namesake), ['anna', 'anna', null]);
      await end('anna');
      assert.deepEqual(await whoAre(first, second, await loggedIn('anna', 'ann-secret')), [null, null, 'anna']);
    });
  }

  it('ends the current session, unless it is spared or logged in anew', async (context) => {
    const { application, loggedIn } = await boot(context);
    for (const [query, count, who] of [
      ['keepCurrent=1', '1', 'ann'],
      ['again=1', '3', 'ann'],
      ['', '3', null],
    ]) {
      const [here, there] = [await loggedIn('ann'), await loggedIn('ann')];
      assert.equal(await post(here, `/me/end?${query}`), count);
      assert.deepEqual(await whoAre(here, there), [who, null]);
    }
    const [here, there] = [application.browser(), await loggedIn('ann')];
    await here.open('/me/reset');
    assert.deepEqual(await whoAre(here, there), ['ann', null]);
  });
});

describe('a new password', () => {
  for (const isOn of [false, true]) {
    it(isOn ? 'ends the other sessions where the setting says so' : 'ends no session by default', async (context) => {
      const { loggedIn } = await boot(context, isOn);
      const [here, there] = [await loggedIn('ann'), await loggedIn('ann')];
      assert.equal(await post(here, '/me/password?word=new'), 'changed');
      assert.deepEqual(await whoAre(here, there, await loggedIn('ann', 'new')), ['ann', isOn ? null : 'ann', 'ann']);
    });
  }

  it('ends them only once it is committed, and also a login that was being checked', async (context) => {
    const { application, change, withAccount, loggedIn } = await boot(context, true);
    const early = await loggedIn('ann');
    await change('ann', { expirationDate: new Date(4e12) });
    const persistence = application.get(PersistenceManager);
    const failing = withAccount('ann', (account) =>
      persistence.transaction(async () => {
        persistence.update(Object.assign(account, { credentialsSource: 'other' }));
        await persistence.persistAll();
        throw new Error('Undone');
      }),
    );
    await assert.rejects(failing, /Undone/);
    assert.equal(await whoIs(early), 'ann');
    interruptCheck(context, application, () => change('ann', { credentialsSource: 'other' }));
    assert.deepEqual(await whoAre(await loggedIn('ann'), early), [null, null]);
  });
});

describe('an outdated hash', () => {
  const cheapHash = async () => `bcrypt=>${await (await import('@node-rs/bcrypt')).hash('ann-secret', 4)}`;
  const store = (application, hash) =>
    application.get(Database).execute('UPDATE neos_flow_security_account SET credentialssource = ?', [hash]);

  it('is renewed by the right password, and no session ends', async (context) => {
    const { application, withAccount, loggedIn } = await boot(context, true);
    const storedHash = () => withAccount('ann', (account) => account.credentialsSource);
    const early = await loggedIn('ann');
    for (const hash of [
      await cheapHash(),
      await application.get(PasswordHasher).hashPassword('ann-secret', 'pbkdf2'),
    ]) {
      await store(application, hash);
      await loggedIn('ann', 'wrong');
      assert.equal(await storedHash(), hash);
      const late = await loggedIn('ann');
      assert.match(await storedHash(), /^bcrypt=>\$2y\$05\$/);
      assert.deepEqual(await whoAre(early, late, await loggedIn('ann')), ['ann', 'ann', 'ann']);
    }
  });

  it('does not replace a password that was changed meanwhile', async (context) => {
    const { application, change, withAccount, loggedIn } = await boot(context);
    await store(application, await cheapHash());
    interruptCheck(context, application, () => change('ann', { credentialsSource: 'newer' }));
    await loggedIn('ann');
    assert.equal(await withAccount('ann', (account) => account.credentialsSource), 'newer');
  });
});
