import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { PasswordHasher } from '../../../src/index.ts';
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

const target = (action: string): object => ({
  matcher: `method(Acme\\Site\\Controller\\PageController->${action}Action())`,
});

const rootPath = securedProject({
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: { [METHOD]: { 'Acme.Site:Silent': target('silent'), 'Acme.Site:Denied': target('denied') } },
    roles: { 'Neos.Flow:Anonymous': privileges({ 'Acme.Site:Denied': 'DENY' }) },
  }),
  'Classes/Controller/PageController.ts': `import { ActionController, PrivilegeManager } from 'millrace';
    export class PageController extends ActionController {
      constructor(private readonly manager: PrivilegeManager) { super(); }
      silentAction() { return 'ran'; }
      deniedAction() { return 'ran'; }
      askAction() { return ['Silent', 'Denied', 'Missing'].filter((name) => this.manager.isPrivilegeTargetGranted('Acme.Site:' + name)); }
    }`,
  'Classes/Reversal.ts': `import type { PasswordHashingStrategy } from 'millrace';
    export class Reversal implements PasswordHashingStrategy {
      hashPassword(password: string) { return [...password].reverse().join(''); }
      async validatePassword(password: string, hash: string) { return this.hashPassword(password) === hash; }
    }`,
});

describe('allowAccessIfAllVotersAbstain', () => {
  for (const isSet of [false, true]) {
    test(`set to ${isSet}, it ${isSet ? 'opens' : 'closes'} what no role speaks of, and lifts no DENY`, async (context) => {
      const application = await bootSecured(rootPath, { authorization: { allowAccessIfAllVotersAbstain: isSet } });
      context.after(() => application.shutdown());
      const browser = application.browser();
      assert.equal((await browser.open('/page/silent')).status, isSet ? 200 : 401);
      assert.equal((await browser.open('/page/denied')).status, 401);
      assert.deepEqual((await browser.open('/page/ask')).json(), isSet ? ['Silent'] : []);
    });
  }
});

describe("a hashing strategy of the application's own", () => {
  const withStrategy = (reversal: string) => ({
    authentication: { providers: { DefaultProvider: formProvider } },
    cryptography: { hashingStrategies: { default: 'reversal', reversal } },
  });

  test('hashes new passwords and checks logins, beside the built-in ones', async (context) => {
    const application = await bootSecured(rootPath, withStrategy('Acme\\Site\\Reversal'));
    context.after(() => application.shutdown());
    assert.equal((await addAccount(application, 'ann')).credentialsSource, 'reversal=>terces-nna');
    const browser = application.browser();
    await logIn(browser, 'ann', 'terces-nna');
    assert.equal(await whoIs(browser), null);
    await logIn(browser, 'ann');
    assert.equal(await whoIs(browser), 'ann');
    const hasher = application.get(PasswordHasher);
    assert.equal(await hasher.validatePassword('old', await hasher.hashPassword('old', 'bcrypt')), true);
  });

  test('stops the boot if it is none', () =>
    assert.rejects(bootSecured(rootPath, withStrategy('Acme\\Site\\Controller\\PageController')), {
      code: 'SECURITY_CONFIGURATION',
      message: /no method validatePassword/,
    }));
});
