import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { parse } from 'yaml';
import { AccountRepository, Application, CacheManager, PasswordHasher } from '../../../src/index.ts';
import { runMillrace } from '../../support/cli.ts';
import { createProject, writeFiles } from '../../support/project.ts';

const PACKAGE = 'Packages/Acme.Shop';

const files = {
  [`${PACKAGE}/Configuration/Settings.yaml`]: 'Acme:\n  Shop:\n    size: 1\n    list: [a, { b: "x: y" }]\n',
  'Configuration/Settings.yaml': `Acme:
  Shop:
    size: 2
    root: '%FLOW_PATH_ROOT%'
Neos: { Flow: { security: { authentication: { providers: { Staff: { provider: PersistedUsernamePasswordProvider } } } } } }`,
  'Configuration/Caches.yaml': 'Prices: {}\nKept: { persistent: true }',
  'Configuration/Routes.yaml': `- name: Items
  uriPattern: 'items/{number}'
  httpMethods: [GET]
  defaults: { '@package': Acme.Shop, '@controller': Item, '@action': show, '@format': html }`,
  'Configuration/Policy.yaml': `privilegeTargets:
  'Neos\\Flow\\Security\\Authorization\\Privilege\\Method\\MethodPrivilege':
    'Acme.Shop:Delete': { matcher: 'method(Acme\\Shop\\Controller\\ItemController->deleteAction())' }
roles:
  'Acme.Shop:Clerk': { privileges: [{ privilegeTarget: 'Acme.Shop:Delete', permission: GRANT }] }
  'Acme.Shop:Owner': { parentRoles: ['Acme.Shop:Clerk'] }`,
  [`${PACKAGE}/Classes/Controller/ItemController.ts`]: `import { ActionController, signal } from 'millrace';
    export class ItemController extends ActionController {
      showAction(number: string) { return number; }
      deleteAction() {}
      @signal() protected emitItemSold() {}
    }`,
  [`${PACKAGE}/Classes/Audit.ts`]: `import { aspect, before } from 'millrace';
    @aspect() export class Audit {
      @before('method(.*ItemController->showAction(number == "1"))') note() {}
      @before('method(.*->missing())') never() {}
    }`,
  [`${PACKAGE}/Classes/Domain/Model/Item.ts`]: `import { entity } from 'millrace';
    @entity() export class Item { title = ''; }`,
  [`${PACKAGE}/Resources/Public/Main.css`]: 'p {}',
};

function shellIn(rootPath: string) {
  return async (line: string, expectedCode = 0, answers?: string[]): Promise<string> => {
    const { exitCode, output, errorOutput } = await runMillrace(rootPath, line.split(' '), answers);
    assert.equal(exitCode, expectedCode, `${line}\n${output}${errorOutput}`);
    return expectedCode === 0 || errorOutput === '' ? output : errorOutput;
  };
}

describe('the built-in commands', () => {
  const rootPath = createProject(files);
  const run = shellIn(rootPath);
  const json = async (line: string) => JSON.parse(await run(`${line} --json`));

  it('show configuration as YAML, with the file and line behind each value', async () => {
    const shown = await run('configuration:show --path Acme.Shop');
    assert.match(
      shown,
      /^size: 2 +# Configuration\/Settings\.yaml:3\n +# {3}overrides 1 in Packages\/.*Settings\.yaml:3$/m,
    );
    assert.match(shown, /^root: .* # Configuration\/Settings\.yaml:4, from "%FLOW_PATH_ROOT%"$/m);
    assert.deepEqual(parse(shown), (await json('configuration:show Acme.Shop')).value);
    assert.deepEqual(parse(await run('configuration:show')), await json('configuration:show'));
    assert.match(
      await run('configuration:show --type policy --path roles.Acme.Shop:Owner.parentRoles'),
      /Policy\.yaml:6/,
    );
    assert.match(await run('configuration:show Acme.Shop.sise', 1), /Did you mean "size"/);
    assert.match(await run('configuration:listtypes'), /^Routes +routes +no$/m);
  });

  it('validate configuration, and show it although the application cannot boot', async () => {
    assert.match(await run('configuration:validate'), /is valid/);
    const broken = shellIn(
      createProject({
        'Configuration/Settings.yaml': 'Neos: { Flow: { http: { trustedHosts: 5 } } }',
        'Configuration/Routes.yaml': '- [',
      }),
    );
    const report = await broken('configuration:validate', 1);
    assert.match(report, /Routes\.yaml:1[^]*trustedHosts[^]*Found 2 problems/);
    assert.match(await broken('configuration:show Neos.Flow.http.trustedHosts'), /^5 +# Configuration/);
  });

  it('list, show, match and resolve routes', async () => {
    assert.match(await run('routing:list'), /^1 +GET +\/items\/\{number\} +Acme\.Shop Item->show +Items$/m);
    assert.equal(parse(await run('routing:show 1')).uriPattern, 'items/{number}');
    assert.match(await run('routing:show 0', 1), /no route 0/);
    assert.equal(parse(await run('routing:match https://example.com/items/a%20b?c')).number, 'a b');
    assert.match(await run('routing:match items/1 --method post', 1), /accepts only GET/);
    for (const values of ['{"number":7}', 'number=7']) {
      assert.equal(
        (await json(`routing:resolve Acme.Shop Item show --additional-arguments ${values}`)).result,
        '/items/7',
      );
    }
    assert.match(await run('routing:resolve Acme.Shop Item show', 1), /No route can build[^]*number/);
  });

  it('show signals, pointcuts and packages', async () => {
    assert.match(await run('signal:list --class-name item'), /^Sender.*\n.*ItemController +itemSold +none\n$/);
    const pointcuts = await run('aop:show');
    assert.match(pointcuts, /Audit\.ts:3\n.*\n.*ItemController->showAction\(\) \(if its condition holds\)/);
    assert.match(pointcuts, /missing\(\)\)\n +matches nothing/);
    assert.equal((await json('aop:show method(.*->.*Action())'))[0].matches.length, 2);
    assert.equal((await json('package:list'))[1].key, 'Acme.Shop');
  });

  it('show the policy', async () => {
    assert.match(await run('security:showeffectivepolicy'), /Anonymous[^]*Acme\.Shop:Delete +Method +ABSTAIN/);
    assert.match(await run('security:showeffectivepolicy Method --roles Acme.Shop:Owner'), /Delete +Method +GRANT/);
    assert.doesNotMatch(await run('security:showeffectivepolicy Entity'), /Delete/);
    assert.match(await run('security:showeffectivepolicy --roles Owner', 1), /Did you mean "Acme\.Shop:Owner"/);
    assert.equal(
      await run('security:showunprotectedactions'),
      'Acme\\Shop\\Controller\\ItemController->showAction()\n',
    );
  });

  it('create an account once', async () => {
    assert.match(
      await run('account:create ann --roles Acme.Shop:Clerk,Acme.Shop:Owner', 0, ['open sesame']),
      /of Staff/,
    );
    assert.match(await run('account:create ann other', 1), /exists already/);
    assert.match(await run('account:create bob', 2, ['']), /empty/);
    assert.match(await run('account:create bob secret --provider Guests', 2), /one of Staff/);
    const application = await Application.boot({ rootPath, env: {} });
    const [account, ...others] = await application.run(() => application.get(AccountRepository).findAll());
    assert.deepEqual([account!.roleIdentifiers, others], [['Acme.Shop:Clerk', 'Acme.Shop:Owner'], []]);
    assert.ok(await application.get(PasswordHasher).validatePassword('open sesame', account!.credentialsSource!));
    await application.shutdown();
  });

  it('flush caches, and the persistent ones only by name', async () => {
    const withCaches = async (use: (name: string, caches: CacheManager) => Promise<unknown>): Promise<unknown[]> => {
      const application = await Application.boot({ rootPath, env: {} });
      const uses = ['Prices', 'Kept'].map((name) => use(name, application.get(CacheManager)));
      return Promise.all(uses).finally(() => application.shutdown());
    };
    const entries = () => withCaches(async (name, caches) => caches.getCache(name).has('key'));
    await withCaches(async (name, caches) => caches.getCache(name).set('key', 1));
    await run('cache:flush');
    assert.deepEqual(await entries(), [false, true]);
    await run('cache:flushone Kept');
    assert.deepEqual(await entries(), [false, false]);
    assert.match(await run('cache:flush Price', 1), /Did you mean "Prices"/);
    assert.match(await run('cache:list'), /^Kept +VariableFrontend +FileBackend +machine +yes$/m);
  });

  it('publish and clean resources', async () => {
    assert.match(await run('resource:publish'), /^Published \d+ files?\.$/m);
    assert.ok(existsSync(join(rootPath, 'Web/_Resources/Static/Packages/Acme.Shop/Main.css')));
    assert.deepEqual(await json('resource:clean'), { removed: [], missing: [] });
  });
});

describe('the migration commands', () => {
  it("generate, run, roll back and mark, under Flow's names too", async () => {
    const rootPath = createProject(files);
    const shell = shellIn(rootPath);
    const run = (line: string, exitCode?: number): Promise<string> => shell(`--context Production ${line}`, exitCode);
    const states = async (): Promise<string[]> =>
      (JSON.parse(await run('doctrine:migrationstatus --json')) as { state: string }[]).map(({ state }) => state);

    assert.match(await run('schema:validate', 1), /CREATE TABLE .?acme_shop_domain_model_item/);
    assert.match(await run('doctrine:migrationgenerate'), /^Wrote Packages\/Acme\.Shop\/Migrations\/Sqlite\/Version/);
    assert.match(await run('migration:run --dry-run'), /CREATE TABLE/);
    assert.deepEqual(await states(), ['pending']);
    assert.match(await run('doctrine:migrate'), /^Ran /);
    assert.match(await run('schema:validate'), /fits/);
    assert.match(await run('migration:generate'), /already cover/);
    assert.match(await run('migration:rollback'), /^Undid /);
    await run('schema:validate', 1);
    await run('doctrine:migrationversion --version all --add');
    writeFiles(rootPath, { [`${PACKAGE}/Migrations/Version29990101000000.sql`]: '-- migrate:up\nNONSENSE;' });
    assert.match(await run('migration:run', 1), /Version29990101000000\.sql:2/);
    assert.deepEqual(await states(), ['migrated', 'pending']);
    assert.match(await run('migration:mark 1 --add', 2), /no migration 1/);
  });
});
