import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { setImmediate as pause } from 'node:timers/promises';
import { bootWarnings } from '../../../src/core/log/services.ts';
import { methodPrivileges } from '../../../src/web/security/services.ts';
import { AccountFactory, PersistenceManager, PrivilegeManager, SecurityContext } from '../../../src/index.ts';
import { addAccount, bootSecured, ENTITY, METHOD, privileges, securedProject } from '../../support/security.ts';

const STRING = { className: 'Neos\\Flow\\Security\\Authorization\\Privilege\\Parameter\\StringPrivilegeParameter' };
const policyFile = (policy) => ({ 'Configuration/Policy.yaml': JSON.stringify(policy, null, 2) });

describe('method privileges', () => {
  const rootPath = securedProject({
    ...policyFile({
      privilegeTargets: {
        [METHOD]: {
          'Acme.Site:Open': { matcher: 'method(Acme\\Site\\Vault->open.*())' },
          'Acme.Site:Pay': { matcher: 'method(Acme\\Site\\Controller\\BankController->payAction(amount > 100))' },
          'Acme.Site:Others': {
            matcher: 'method(Acme\\Site\\Vault->read(owner != current.securityContext.account.accountIdentifier))',
          },
          'Acme.Site:Lend': {
            matcher: 'method(Acme\\Site\\Vault->lend(amount > {parameters.limit}))',
            parameters: { limit: STRING },
          },
        },
        'Acme\\Site\\FolderPrivilege': { 'Acme.Site:Reports': { matcher: 'reports/' } },
      },
      roles: {
        'Acme.Site:Staff': {
          abstract: true,
          ...privileges({ 'Acme.Site:Open': 'GRANT', 'Acme.Site:Reports': 'GRANT' }),
        },
        'Acme.Site:Teller': {
          parentRoles: ['Acme.Site:Staff'],
          privileges: [
            { privilegeTarget: 'Acme.Site:Lend', permission: 'GRANT', parameters: { limit: 10 } },
            { privilegeTarget: 'Acme.Site:Lend', permission: 'DENY', parameters: { limit: 50 } },
          ],
        },
        'Acme.Site:Boss': privileges({ 'Acme.Site:Pay': 'GRANT' }),
      },
    }),
    'Classes/Vault.ts': `export class Vault {
      open() { return 'gold'; }
      async openLater() { return 'gold'; }
      read(owner: string) { return owner; }
      lend(amount: number) { return amount; }
      get contents() { return this.open(); }
    }`,
    'Classes/SmallVault.ts': `import { Vault } from './Vault.ts'; export class SmallVault extends Vault {}`,
    'Classes/FolderPrivilege.ts': `export class FolderPrivilege {
      matchesSubject(path: string, matcher: string) { return path.startsWith(matcher); }
    }`,
    'Classes/Command/VaultCommandController.ts': `import { CommandController } from 'millrace';
      import { Vault } from '../Vault.ts';
      export class VaultCommandController extends CommandController { openCommand() { this.outputLine(new Vault().open()); } }`,
    'Classes/Controller/BankController.ts': `import { ActionController } from 'millrace';
      import { Vault } from '../Vault.ts';
      export class BankController extends ActionController {
        payAction(amount: number) { return 'paid'; }
        viaAction() { return this.forward('pay', { amount: 500 }); }
        showAction() { this.view.assign('vault', new Vault()); }
        menuAction() {}
        async *streamAction() { yield 'begun '; await new Promise(setImmediate); try { yield new Vault().open(); } catch { yield 'refused'; } }
      }`,
    'Resources/Private/Templates/Bank/Show.html': '{vault.contents}',
    'Resources/Private/Templates/Bank/Menu.html': `<f:security.ifAccess privilegeTarget="Acme.Site:Open"><p>open</p></f:security.ifAccess>
      <f:security.ifAccess privilegeTarget="Acme.Site:Lend" parameters="{limit: 10}"><p>10</p></f:security.ifAccess>
      <f:security.ifAccess privilegeTarget="Acme.Site:Lend" parameters="{limit: 50}"><p>50</p></f:security.ifAccess>
      <f:security.ifAccess privilegeTarget="Acme.Site:Nothing"><p>nothing</p></f:security.ifAccess>
      <f:security.ifHasRole role="Staff"><f:then><p>staff</p></f:then><f:else><p>guest</p></f:else></f:security.ifHasRole>
      <f:security.ifHasRole role="Anonymous"><p>anonymous</p></f:security.ifHasRole>
      <p>{f:security.ifAuthenticated(then: 'in', else: 'out')}</p>`,
  });
  const teller = { roles: ['Acme.Site:Teller'] };
  let application, vault, security;

  before(async () => {
    application = await bootSecured(rootPath);
    [vault, security] = [application.get('Acme\\Site\\SmallVault'), application.get(SecurityContext)];
  });
  after(() => application.shutdown());

  it('guard synchronous and asynchronous methods, inherited ones too', async () => {
    await application.runAs(teller, async () =>
      assert.deepEqual([vault.open(), await vault.openLater()], ['gold', 'gold']),
    );
    await application.runAs({}, () => assert.throws(() => vault.open(), { status: 401 }));
    await application.runAs({ roles: [] }, () =>
      assert.rejects(vault.openLater(), { status: 403, hint: /ABSTAIN for "Acme.Site:Open"/ }),
    );
  });

  it('decide by the mapped arguments of an action, after a forward too', async () => {
    const statuses = (roles) =>
      Promise.all(
        ['pay?amount=100', 'pay?amount=1e3', 'via'].map(
          async (path) => (await application.browser({ roles }).open(`/bank/${path}`)).status,
        ),
      );
    assert.deepEqual(await statuses([]), [200, 403, 403]);
    assert.deepEqual(await statuses(['Acme.Site:Boss']), [200, 200, 200]);
  });

  it('compare with the current account, and fill in parameters', async () => {
    const account = await addAccount(application, 'ann', teller.roles);
    await application.runAs({ account }, () => {
      assert.deepEqual([vault.read('ann'), vault.lend(50)], ['ann', 50]);
      assert.throws(() => vault.read('bob'), { status: 403 });
      assert.throws(() => vault.lend(51), { status: 403 });
    });
  });

  it('lead to the login from within a template, and hold in a streamed body', async () => {
    assert.equal((await application.browser().open('/bank/show')).url.pathname, '/login/login');
    assert.equal((await application.browser(teller).open('/bank/stream')).body, 'begun gold');
    assert.equal((await application.browser().open('/bank/stream')).body, 'begun refused');
    const { port } = await application.listen({ port: 0 });
    assert.equal(await (await fetch(`http://127.0.0.1:${port}/bank/stream`)).text(), 'begun refused');
  });

  it('are lifted for one block, and for nothing beside or after it', async () => {
    await application.runAs({ roles: [] }, async () => {
      const block = security.withoutAuthorizationChecks(async () => {
        await pause();
        assert.equal((await application.browser({ roles: [] }).open('/bank/show')).status, 403);
        return vault.open();
      });
      assert.throws(() => vault.open(), { status: 403 });
      await pause();
      assert.throws(() => vault.open(), { status: 403 });
      assert.equal(await block, 'gold');
      assert.throws(() => security.withoutAuthorizationChecks(() => assert.fail('inside')), /inside/);
      assert.throws(() => vault.open(), { status: 403 });
    });
  });

  it('do not apply to commands', async () => {
    assert.match((await application.runCommand(['vault:open'])).output, /gold/);
    assert.equal(await application.run(() => vault.open()), 'gold');
  });

  it('show in templates', async () => {
    assert.deepEqual((await application.browser().open('/bank/menu')).texts('p'), ['guest', 'anonymous', 'out']);
    assert.deepEqual((await application.browser(teller).open('/bank/menu')).texts('p'), ['open', '10', 'staff', 'in']);
  });

  it("stand beside a privilege type of the application's own", async () => {
    const manager = application.get(PrivilegeManager);
    const verdicts = () =>
      ['reports/1', 'news/1'].map((path) => manager.isGranted('Acme\\Site\\FolderPrivilege', path));
    assert.deepEqual(await application.runAs({}, verdicts), [false, true]);
    assert.deepEqual(await application.runAs(teller, verdicts), [true, true]);
    assert.equal(manager.isPrivilegeTargetGrantedForRoles(teller.roles, 'Acme.Site:Reports'), true);
  });

  it('can be listed', () => {
    const listed = methodPrivileges(application.kernel);
    const around = listed
      .around('Acme\\Site\\SmallVault', 'lend')
      .map(({ parameters, isConditional }) => [parameters.limit, isConditional]);
    assert.deepEqual(around, [
      ['10', true],
      ['50', true],
    ]);
    assert.equal(listed.methodsOf('Acme.Site:Lend').length, 2);
  });

  it('go with roles that exist and are not abstract', async () => {
    assert.throws(() => application.browser({ roles: ['Teller'] }), { code: 'ROLE_UNKNOWN', hint: /Acme.Site:Teller/ });
    await assert.rejects(application.get(AccountFactory).createAccountWithPassword('x', 'y', ['Acme.Site:Staff']), {
      code: 'ROLE_ABSTRACT',
    });
  });
});

it('a matcher for every method, granted to Everybody, breaks nothing and is warned of', async (context) => {
  const rootPath = securedProject({
    ...policyFile({
      privilegeTargets: { [METHOD]: { 'Acme.Site:All': { matcher: 'method(.*->.*())' } } },
      roles: {
        'Neos.Flow:Everybody': privileges({ 'Acme.Site:All': 'GRANT' }),
        'Acme.Site:Banned': privileges({ 'Acme.Site:All': 'DENY' }),
      },
    }),
    'Classes/Pair.ts': `export class Pair {
      #joined: string;
      constructor(left: string, right: string) { this.#joined = left + right; }
      joined() { return this.#joined; }
    }`,
    'Classes/Twin.ts': `import { Pair } from './Pair.ts'; export class Twin extends Pair {}`,
    'Classes/ViewHelpers/ShoutViewHelper.ts': `import { ViewHelper } from 'millrace/fluid';
      export class ShoutViewHelper extends ViewHelper { render() { return 'HEY'; } }`,
    'Classes/Controller/PageController.ts': `import { ActionController } from 'millrace';
      import { Pair } from '../Pair.ts';
      import { Twin } from '../Twin.ts';
      export class PageController extends ActionController {
        indexAction() {
          const twin = new Twin('a', 'b');
          this.view.assign('facts', [twin.joined(), String(twin instanceof Pair), twin.constructor.name]);
        }
      }`,
    'Resources/Private/Templates/Page/Index.html':
      '{namespace s=Acme\\Site\\ViewHelpers}<f:for each="{facts}" as="fact">{fact} </f:for><s:shout />',
  });
  const application = await bootSecured(rootPath);
  context.after(() => application.shutdown());
  assert.equal((await application.browser().open('/page/index')).body, 'ab true Twin HEY');
  assert.equal((await application.browser({ roles: ['Acme.Site:Banned'] }).open('/page/index')).status, 403);
  const [warning] = bootWarnings(application.kernel);
  assert.match(warning.reason, /reaches 5 methods in 5 classes of Acme.Site/);
  assert.match(warning.file, /Policy.yaml$/);
});

it('a target stays closed when a file empties the roles', async (context) => {
  const privilegeTargets = { [METHOD]: { 'Acme.Site:Who': { matcher: 'method(.*LoginController->whoAction())' } } };
  const application = await bootSecured(securedProject(policyFile({ privilegeTargets, roles: [] })));
  context.after(() => application.shutdown());
  assert.equal((await application.browser({ roles: [] }).open('/')).status, 403);
});

it('a condition loads the relations on its way where it may wait, and else fails the call', async (context) => {
  const matchers = ['open.*(box.lock.isShut == true)', 'peek(box.later == true)'];
  const targets = matchers.map((matcher, index) => [
    `Acme.Site:T${index}`,
    { matcher: `method(Acme\\Site\\Porter->${matcher})` },
  ]);
  const rootPath = securedProject({
    ...policyFile({ privilegeTargets: { [METHOD]: Object.fromEntries(targets) } }),
    'Classes/Lock.ts': `import { entity } from 'millrace'; @entity() export class Lock { isShut = false; }`,
    'Classes/Box.ts': `import { entity, Ref } from 'millrace';
      import { Lock } from './Lock.ts';
      @entity() export class Box { lock = new Ref<Lock>(new Lock()); async getLater() { return true; } }`,
    'Classes/Porter.ts': `export class Porter { open(box) { return 'open'; } async openLater(box) { return 'open'; } async peek(box) {} }`,
  });
  const application = await bootSecured(rootPath);
  context.after(() => application.shutdown());
  const [porter, persistence] = [application.get('Acme\\Site\\Porter'), application.get(PersistenceManager)];
  const withBox = async (isShut, work) => {
    const created = application.get('Acme\\Site\\Box');
    created.lock.get().isShut = isShut;
    await application.run(() => persistence.add(created));
    return application.runAs({ roles: [] }, async () =>
      work(await persistence.findByIdentifier('Acme\\Site\\Box', persistence.identifierOf(created))),
    );
  };
  assert.equal(await withBox(false, (box) => porter.openLater(box)), 'open');
  await assert.rejects(
    withBox(true, (box) => porter.openLater(box)),
    { code: 'ACCESS_DENIED' },
  );
  await assert.rejects(
    withBox(true, (box) => box.lock.then(() => porter.open(box))),
    { code: 'ACCESS_DENIED' },
  );
  await assert.rejects(
    withBox(true, (box) => porter.open(box)),
    { code: 'POINTCUT_VALUE_PENDING' },
  );
  await assert.rejects(
    withBox(true, (box) => porter.peek(box)),
    { code: 'POINTCUT_VALUE_PENDING' },
  );
});

describe('a mistake in the policy stops the boot', () => {
  const target = (matcher, type = METHOD) => ({ privilegeTargets: { [type]: { 'Acme.Site:X': { matcher } } } });
  const account = (condition) => target(`isType("Neos\\Flow\\Security\\Account") && ${condition}`, ENTITY);
  const lending = {
    privilegeTargets: {
      [METHOD]: { 'Acme.Site:X': { matcher: 'method(A->b(c > {parameters.d}))', parameters: { d: STRING } } },
    },
  };
  const cases = [
    [target('method(A->b(c == "{region}"))'), /placeholder \{region\}/],
    [target('method(A->b(c > {parameters.d}))'), /placeholder \{parameters.d\}/],
    [target('method(A->b('), /pointcut/],
    [target(''), /no matcher/],
    [target('x', 'Acme\\Site\\Gone'), /There is no class Acme\\Site\\Gone/],
    [{ ...lending, roles: { 'Acme.Site:A': privileges({ 'Acme.Site:X': 'GRANT' }) } }, /no value for "d"/],
    [{ privilegeTarget: { a: 1 } }, /Did you mean "privilegeTargets"/],
    [{ roles: { 'Acme.Site:A': { privilege: [] } } }, /Did you mean "privileges"/],
    [{ roles: { Editor: {} } }, /no role identifier/],
    [{ roles: { 'A:A': { parentRoles: ['A:B'] }, 'A:B': { parentRoles: ['A:A'] } } }, /A:A → A:B → A:A/],
    [target('property("a") == 1', ENTITY), /names no entity/],
    [target('isType("Acme\\Site\\Gone")', ENTITY), /no entity of the class Acme\\Site\\Gone/],
    [account('property("acountIdentifier") == "a"'), /Did you mean "accountIdentifier"/],
    [account('property("accountIdentifier").equal("a")'), /Did you mean "equals"/],
    [account('property("accountIdentifier") == "context.user.name"'), /names no object/],
    [account('property("accountIdentifier") == context.securityContext.account'), /Quote a path/],
    [account('property("failedAuthenticationCount") > "many"'), /does not fit/],
  ];
  for (const [policy, message] of cases) {
    it(message.source, () =>
      assert.rejects(bootSecured(securedProject(policyFile(policy))), { message, file: /Policy.yaml$/ }),
    );
  }
});
