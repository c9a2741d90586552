import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it, type TestContext } from 'node:test';
import { Application } from '../../src/application/index.ts';
import { bootWarnings } from '../../src/core/log/services.ts';
import { classFile, PARTLY_BROKEN, UNBOOTABLE, UNSERVABLE } from '../support/broken-applications.ts';
import { BLOG, checkFolder, controller, PRIVATE, route, xliff } from '../support/checked-project.ts';
import { runMillrace } from '../support/cli.ts';
import { createProject, type Files } from '../support/project.ts';

function blogWith(files: Files): string {
  return createProject({
    ...controller('Post', "indexAction(name = 'tea') { this.view.assign('name', name); }"),
    'Configuration/Routes.yaml': route('', 'Post', 'index'),
    [`${PRIVATE}/Templates/Post/Index.html`]: "{f:translate(id: 'title')} {name}",
    [`${PRIVATE}/Translations/en/Main.xlf`]: xliff('title'),
    ...files,
  });
}

async function boot(t: TestContext, rootPath: string): Promise<Application> {
  const application = await Application.boot({ rootPath, context: 'Testing', env: {} });
  t.after(() => application.shutdown());
  return application;
}

const loggedBy = ({ kernel }: Application): string[] => bootWarnings(kernel).map(({ code }) => code);
const homeOf = async (application: Application): Promise<string> =>
  (await application.fetch(new Request('http://localhost/'))).text();

/** The codes of the errors that `check` and `build` show, once each has been seen to fail for them. */
async function verdictsOn(rootPath: string): Promise<{ check: string[]; build: string[] }> {
  const checked = await checkFolder(rootPath);
  const built = await runMillrace(rootPath, ['build']);
  const check = checked.report.findings.filter(({ severity }) => severity === 'error').map(({ code }) => code);
  const build = Array.from(built.errorOutput.matchAll(/\berror ([A-Z\d_]+):/g), ([, code]) => code!);
  assert.equal(checked.exitCode, Math.min(check.length, 1));
  assert.equal(built.exitCode, Math.min(build.length, 1), built.errorOutput);
  return { check, build };
}

describe('boot, build and check agree', () => {
  it('on a sound application', async (t) => {
    const rootPath = blogWith({});
    const application = await boot(t, rootPath);
    assert.deepEqual([loggedBy(application), await homeOf(application)], [[], 'title tea']);
    assert.deepEqual(await verdictsOn(rootPath), { check: [], build: [] });
  });

  for (const [kind, code, files] of UNBOOTABLE) {
    it(`on ${kind}, which stops the boot`, async (t) => {
      const rootPath = blogWith(files);
      await assert.rejects(boot(t, rootPath), { code });
      assert.deepEqual(await verdictsOn(rootPath), { check: [code], build: [code] });
    });
  }

  for (const [kind, code, files] of PARTLY_BROKEN) {
    it(`on ${kind}, which breaks nothing else`, async (t) => {
      const rootPath = blogWith(files);
      const application = await boot(t, rootPath);
      assert.deepEqual([loggedBy(application), await homeOf(application)], [[code], 'title tea']);
      await application.shutdown();
      assert.deepEqual(await verdictsOn(rootPath), { check: [code], build: [code] });
    });
  }

  for (const [kind, code, files] of UNSERVABLE) {
    it(`on ${kind}, which stops only the server`, async (t) => {
      const rootPath = blogWith(files);
      const application = await boot(t, rootPath);
      assert.deepEqual(loggedBy(application), [code]);
      assert.throws(() => application.createHandler(), { code });
      assert.deepEqual(await verdictsOn(rootPath), { check: [code], build: [code] });
    });
  }
});

describe('a broken part fails where it is used', () => {
  const statusOf = async (application: Application, path: string): Promise<number> =>
    (await application.fetch(new Request(`http://localhost/${path}`))).status;

  it('if it is a type converter, whose convert may be a field', async (t) => {
    const source = `export class Money {} export class Weight {}
      @typeConverter(Money) export class MoneyConverter { convertFrom() {} }
      @typeConverter(Weight) export class WeightConverter { convert = () => new Weight(); }
      export class ItemController extends ActionController {
        payAction(value: Money) { return ''; }
        weighAction(value: Weight) { return ''; }
      }`;
    const application = await boot(
      t,
      blogWith({
        ...classFile('Controller/ItemController', 'ActionController, typeConverter', source),
        'Configuration/Routes.yaml': route('pay', 'Item', 'pay') + route('weigh', 'Item', 'weigh'),
      }),
    );
    assert.deepEqual(loggedBy(application), ['MAPPING_CONVERTER_INVALID']);
    assert.equal(await statusOf(application, 'pay?value=1'), 500);
    assert.equal(await statusOf(application, 'weigh?value=1'), 200);
  });

  it('if it is a translation file', async (t) => {
    const application = await boot(t, blogWith({ [`${PRIVATE}/Translations/en/Main.xlf`]: '<xliff>' }));
    assert.match(await homeOf(application), /I18N_XLIFF_INVALID/);
  });
});

describe('check', () => {
  it('looks for a type without a converter within classes and for tuples', async () => {
    const source = `@scope('singleton') export class Clock {}
      export class Link { constructor(readonly address: URL) {} }
      export class Profile { home?: URL; }
      export class Own { constructor(readonly address: URL) {} }
      @typeConverter(Own) export class OwnConverter { convert() {} }
      export class Sound { readonly home = new URL('a:b'); constructor(public clock: Clock, public own: Own) {} }
      export class ItemController extends ActionController {
        linkAction(value: Link) {}
        profileAction(value: Profile) {}
        pointAction(value: [number, number]) {}
        soundAction(value: Sound) {}
      }`;
    const files = classFile('Controller/ItemController', 'ActionController, scope, typeConverter', source);
    const { findings } = (await checkFolder(blogWith(files))).report;
    const unmappable = findings.filter(({ code }) => code === 'MAPPING_TYPE_UNSUPPORTED');
    assert.deepEqual(
      unmappable.map(({ severity, message }) => `${severity} ${/(\w+)Action/.exec(message)![1]}`),
      ['error link', 'warning profile', 'warning point'],
    );
  });

  it('shows the database options that the boot warns of, and logs nothing', async () => {
    const settings = 'Neos: { Flow: { persistence: { backendOptions: { charset: latin1 } } } }';
    const rootPath = blogWith({ 'Configuration/Settings.yaml': settings });
    assert.deepEqual((await checkFolder(rootPath)).found, ['warning DATABASE_SETTINGS Settings.yaml:1']);
    assert.equal(existsSync(join(rootPath, 'Data')), false);
  });

  it("runs none of the application's constructors", async () => {
    const noting = (name: string, inherits = ''): string =>
      `constructor() { ${inherits && 'super();'} (globalThis.constructed ??= []).push('${name}'); }`;
    const own = (path: string, imports: string, head: string, members = ''): Files =>
      classFile(path, imports, `${head} { ${noting(path, /extends/.exec(head)?.[0])} ${members} }`);
    const files = {
      ...own('Package', '', 'export class Package', 'boot() {}'),
      ...own('Clock', 'scope', "@scope('singleton') export class Clock", 'initializeObject() {}'),
      ...own('Tag', 'entity', '@entity() export class Tag', "name = '';"),
      ...own('Converter', 'typeConverter', "@typeConverter('URL') export class Converter", 'convert() {}'),
      ...own('Cors', '', 'export class Cors', 'process() {}'),
      ...own('Chat', '', 'export class Chat', 'write() {}'),
      ...own('Part', 'DynamicRoutePart', 'export class Part extends DynamicRoutePart'),
      ...own('Validation/Validator/OddValidator', '', 'export class OddValidator', 'validate() {}'),
      ...own(
        'Controller/PostController',
        'ActionController, validate',
        'export class PostController extends ActionController',
        "@validate('name', 'Acme.Blog:Odd') indexAction(name = 'tea') {}",
      ),
      'Configuration/Routes.yaml': route(
        '{name}',
        'Post',
        'index',
        'routeParts: { name: { handler: Acme\\Blog\\Part } }',
      ),
      'Configuration/Settings.yaml': `Neos: { Flow: {
        http: { middlewares: { cors: { middleware: Acme\\Blog\\Cors, position: start } } },
        log: { psr3: { Neos\\Flow\\Log\\PsrLoggerFactory: { systemLogger: { chat: { class: Acme\\Blog\\Chat } } } } } } }`,
    };
    const { report } = await checkFolder(blogWith(files));
    assert.deepEqual(report.findings, []);
    assert.equal(Reflect.get(globalThis, 'constructed'), undefined);
  });
});

describe('build and check show every mistake', () => {
  const times = (count: number, code: string): string[] => Array(count).fill(code);
  async function assertBothShow(files: Files, codes: string[]): Promise<void> {
    assert.deepEqual(await verdictsOn(blogWith(files)), { check: codes, build: codes });
  }

  it('of entities, and nothing that only follows from one', () => {
    const source = `@entity({ indexes: [{ properties: ['odd'] }, { properties: ['nmae'] }] }) export class Tag {
      odd = Symbol();
      @column({ type: 'colour' }) tint = '';
      @oneToMany() topic: Topic | null = null;
    }
    @entity() export class Topic {
      @oneToMany({ mappedBy: 'topic' }) tags = new Collection<Tag>();
      @oneToMany({ mappedBy: 'nothing' }) others = new Collection<Tag>();
    }`;
    return assertBothShow(
      classFile('Tag', 'entity, column, oneToMany, Collection', source),
      times(5, 'ENTITY_MAPPING'),
    );
  });

  it('of entities, whatever is wrong with the settings of the database', () => {
    const settings = `Neos: { Flow: { persistence: {
      timeZone: Mars/Olympus,
      backendOptions: { url: 'oracle://db/blog' } } } }`;
    const files = classFile('Tag', 'entity', '@entity() export class Tag { odd = Symbol(); }');
    const codes = [...times(2, 'DATABASE_SETTINGS'), 'ENTITY_MAPPING'];
    return assertBothShow({ ...files, 'Configuration/Settings.yaml': settings }, codes);
  });

  it('of one authentication provider, one role and one firewall filter', () => {
    const settings = `Neos: { Flow: { security: {
      authentication: { providers: { Default: {
        provider: A,
        token: B,
        entryPoint: C,
        requestPatterns: { d: { pattern: D } } } } },
      firewall: { filters: { Some: {
        pattern: E,
        interceptor: F } } } } } }`;
    const policy = "roles: { 'Acme.Blog:Editor': { parentRoles: ['Acme.Blog:A', 'Acme.Blog:B'] } }";
    return assertBothShow({ 'Configuration/Policy.yaml': policy, 'Configuration/Settings.yaml': settings }, [
      ...times(2, 'POLICY_INVALID'),
      ...times(6, 'SECURITY_CONFIGURATION'),
    ]);
  });

  it('of the rules of one class, of migrations and of class files', () => {
    const rules = "export class Order { @validate('NotEmtpy') name = '';\n@validate('Emial') mail = ''; }";
    const files = {
      ...classFile('A', '', 'export class A { ('),
      ...classFile('B', '', 'export class B { ('),
      ...classFile('Order', 'validate', rules),
      [`${BLOG}/Migrations/First.sql`]: '',
      [`${BLOG}/Migrations/Second.sql`]: '',
      [`${BLOG}/Migrations/Version20260101000000.sql`]: '',
    };
    const codes = [...times(2, 'CLASS_SYNTAX'), ...times(2, 'VALIDATOR_UNKNOWN'), ...times(3, 'MIGRATION_INVALID')];
    return assertBothShow(files, codes);
  });
});

describe('the machine that builds', () => {
  it('need not have the variables of the one that serves', async () => {
    const settings = "Neos: { Flow: { http: { timeout: '%env:TIMEOUT%' } } }";
    assert.deepEqual(await verdictsOn(blogWith({ 'Configuration/Settings.yaml': settings })), { check: [], build: [] });
  });

  it('refuses an application that needs a class that is still PHP, which check only lists', async () => {
    const rootPath = blogWith({
      [`${BLOG}/Classes/Cors.php`]: '<?php namespace Acme\\Blog; class Cors {}',
      'Configuration/Objects.yaml': 'Acme\\Blog\\Cors: { scope: singleton }',
    });
    assert.deepEqual(await verdictsOn(rootPath), { check: [], build: ['OBJECT_UNKNOWN'] });
  });
});
