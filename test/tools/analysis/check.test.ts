import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { describe, it } from 'node:test';
import { BLOG, checkBlog, checkFolder, controller, PRIVATE, route, soundBlog } from '../../support/checked-project.ts';
import { runMillrace } from '../../support/cli.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';

const ROUTES = String(soundBlog['Configuration/Routes.yaml']);
const SHOW = `${PRIVATE}/Templates/Post/Show.html`;

describe('millrace check', () => {
  it('passes a sound application, writes nothing and needs no database', async () => {
    const rootPath = createProject({
      ...soundBlog,
      'Configuration/Settings.yaml':
        'Neos: { Flow: { persistence: { backendOptions: { driver: pdo_pgsql, host: /no/such/socket, dbname: x } } } }',
    });
    const before = readdirSync(rootPath, { recursive: true });
    const { exitCode, output } = await runMillrace(rootPath, ['check']);
    assert.equal(output, 'Checked 1 package, 1 class, 2 routes, 3 templates in Development: 0 errors, 0 warnings.\n');
    assert.equal(exitCode, 0);
    assert.deepEqual(readdirSync(rootPath, { recursive: true }), before);
  });

  it('prints the place, the line at fault and a hint', async () => {
    const { exitCode, output } = await runMillrace(createProject({ ...soundBlog, [SHOW]: '\n<f:fr />' }), ['check']);
    assert.equal(exitCode, 1);
    assert.match(output, /^Packages\S+Show\.html:2:1: error FLUID_UNKNOWN_VIEW_HELPER: .*\n {2}2 \| <f:fr/);
    assert.match(output, /Hint: Did you mean "f:for"\?[^]*1 error, 0 warnings/);
  });

  it('fails on a warning only when it is strict', async () => {
    const files = {
      'Configuration/Settings.yaml': 'Neos: { Flow: { reflection: { logIncorrectDocCommentHints: true } } }',
    };
    const lenient = await checkBlog(files);
    assert.deepEqual([lenient.exitCode, lenient.found], [0, ['warning CHECK_SETTING_UNUSED Settings.yaml:1']]);
    assert.equal((await checkBlog(files, '--strict')).exitCode, 1);
  });

  it('refuses a folder that is missing or holds no application', async () => {
    assert.equal((await runMillrace(temporaryFolder(), ['check', 'nowhere'])).exitCode, 2);
    assert.match((await runMillrace(temporaryFolder(), ['check', '.'])).errorOutput, /neither an application nor/);
  });
});

describe('the check of configuration', () => {
  it('reports every broken file, of any context or type, and still checks the rest', async () => {
    const { found } = await checkBlog({
      'Configuration/Settings.yaml': 'a:\n\tb: 1',
      'Configuration/Production/Settings.yaml': 'Neos:\n  Flow:\n    session:\n      inactivityTimeout: long',
      'Configuration/Testing/Objects.yaml': 'a: 1\na: 2',
      [`${BLOG}/Configuration/Menu.yaml`]: 'a: [',
      [`${BLOG}/Configuration/Caches.yml`]: '',
      [SHOW]: '<f:nothing />',
    });
    assert.deepEqual(found, [
      'error CONFIGURATION_SETTING_INVALID Settings.yaml:4',
      'error CONFIGURATION_SYNTAX Settings.yaml:2',
      'error CONFIGURATION_SYNTAX Objects.yaml:2',
      'error CONFIGURATION_FILE_EXTENSION Caches.yml:1',
      'error CONFIGURATION_SYNTAX Menu.yaml:1',
      'error FLUID_UNKNOWN_VIEW_HELPER Show.html:1',
    ]);
  });

  it('does not judge a value from a variable that is not set here', async () => {
    const settings = "Neos: { Flow: { i18n: { defaultLocale: '%env:LOCALE%' } } }";
    assert.deepEqual((await checkBlog({ 'Configuration/Production/Settings.yaml': settings })).found, []);
  });

  it('checks templates in spite of a setting that stops the boot', async () => {
    const { found } = await checkBlog({
      'Configuration/Settings.yaml': 'Neos: { Flow: { i18n: { defaultLocale: "?" } } }',
      [SHOW]: '{f:translate(id: "title")}\n<f:nothing />',
    });
    assert.deepEqual(found, [
      'error I18N_SETTING_INVALID Settings.yaml:1',
      'error FLUID_UNKNOWN_VIEW_HELPER Show.html:2',
    ]);
  });

  it('reports an error template and a login action that do not exist', async () => {
    const settings = `Neos:
  Flow:
    error: { exceptionHandler: { defaultRenderingOptions: { templatePathAndFilename: 'resource://Acme.Blog/No.html' } } }
    security: { authentication: { providers: { Default: {
      provider: PersistedUsernamePasswordProvider, entryPoint: WebRedirect,
      entryPointOptions: { routeValues: { '@package': Acme.Blog, '@controller': Post, '@action': login } } } } } }`;
    assert.deepEqual((await checkBlog({ 'Configuration/Settings.yaml': settings })).found, [
      'error VIEW_TEMPLATE_MISSING Settings.yaml:3',
      'error CHECK_ACTION_MISSING Settings.yaml:6',
    ]);
  });

  it('checks templates in spite of a wrong entity and a wrong controller', async () => {
    const { found } = await checkBlog({
      [`${BLOG}/Classes/Controller/TagController.ts`]: `import { ActionController, scope } from 'millrace';
@scope('singleton') export class TagController extends ActionController {}`,
      [`${BLOG}/Classes/Tag.ts`]: "import { entity } from 'millrace';\n@entity() export class Tag { odd = Symbol(); }",
      [SHOW]: '<f:link.action action="gone" controller="Tag" />\n<f:link.action action="edit" />',
    });
    assert.deepEqual(
      found.map((each) => each.split(' ')[2]),
      ['TagController.ts:2', 'Tag.ts:2', 'Show.html:1', 'Show.html:2'],
    );
  });

  it("names the empty key that would erase the framework's defaults", async () => {
    const { found } = await checkBlog({ 'Configuration/Settings.yaml': 'Neos:\n  Flow:\n    # session: ~' });
    assert.deepEqual(found, ['error CONFIGURATION_SETTING_INVALID Settings.yaml:2']);
  });

  it('misses no partial that a broken Views.yaml might find', async () => {
    const { found } = await checkBlog({
      'Configuration/Views.yaml': '- options: [',
      [`${PRIVATE}/Parts/Card.html`]: 'Plain',
      [SHOW]: '<f:render partial="Card" />',
    });
    assert.deepEqual(found, ['error CONFIGURATION_SYNTAX Views.yaml:1']);
  });

  it('reads on past a malformed manifest', async () => {
    const { found } = await checkBlog({ [`${BLOG}/package.json`]: '{ "type": "module", }', [SHOW]: '<f:nothing />' });
    assert.ok(found.includes('error PACKAGE_MANIFEST_INVALID package.json:1'), found.join());
    assert.ok(found.includes('error FLUID_UNKNOWN_VIEW_HELPER Show.html:1'), found.join());
  });

  it('reports each wrong entry of Views.yaml', async () => {
    const views = [
      "- requestFilter: 'isPackage('",
      '- requestFilter: \'isPakage("Acme.Blog")\'',
      '- { requestFilter: \'isFormat("pdf")\', viewObjectName: Acme\\Blog\\View\\Pdf }',
      '- { requestFilter: \'isFormat("xml")\', options: { templateRootPath: [a], layoutPathAndFilename: none.html } }',
      "- { requestfilter: 'true' }",
    ];
    assert.deepEqual((await checkBlog({ 'Configuration/Views.yaml': views.join('\n') })).found, [
      'error VIEW_CONFIGURATION_INVALID Views.yaml:1',
      'error VIEW_CONFIGURATION_INVALID Views.yaml:2',
      'error VIEW_CLASS_INVALID Views.yaml:3',
      'error VIEW_OPTION_INVALID Views.yaml:4',
      'error VIEW_TEMPLATE_MISSING Views.yaml:4',
      'warning CHECK_KEY_UNKNOWN Views.yaml:5',
    ]);
  });
});

describe('the check of routes', () => {
  it('reports each malformed route, and those that lead nowhere or are shadowed', async () => {
    const routes = [
      route('a/{b', 'Post', 'index'),
      '- name: no pattern\n',
      route('gone', 'Post', 'archive'),
      route('about', 'Page', 'index'),
      route('posts/new', 'Post', 'edit'),
      route('posts/{other}', 'Post', 'show'),
      route('x/{id}', 'Post', 'edit', 'routeParts: { id: { objectType: Acme\\Blog\\Nothing } }'),
    ];
    const { found, report } = await checkBlog({ 'Configuration/Routes.yaml': ROUTES + routes.join('') });
    assert.deepEqual(found, [
      'error ROUTE_PATTERN_INVALID Routes.yaml:3',
      'error ROUTE_INVALID Routes.yaml:4',
      'error CHECK_ACTION_MISSING Routes.yaml:5',
      'error CHECK_ACTION_MISSING Routes.yaml:6',
      'error CHECK_ROUTE_SHADOWED Routes.yaml:7',
      'warning CHECK_ROUTE_SHADOWED Routes.yaml:8',
      'error ROUTE_INVALID Routes.yaml:9',
    ]);
    assert.match(report.findings[4]!.message, /shadowed by "posts\/\{id\}" \(.*Routes\.yaml:2\)/);
  });

  it('blames no link for a route that is broken, or in a broken file', async () => {
    const withPattern = await checkBlog({ 'Configuration/Routes.yaml': ROUTES.replace('{id}', '{id') });
    assert.deepEqual(withPattern.found, ['error ROUTE_PATTERN_INVALID Routes.yaml:2']);
    const withSyntax = await checkBlog({ 'Configuration/Routes.yaml': `${ROUTES}- [` });
    assert.deepEqual(withSyntax.found, ['error CONFIGURATION_SYNTAX Routes.yaml:3']);
  });
});

describe('the check of classes', () => {
  const ASPECT = `import { aspect, before } from 'millrace';
@aspect() export class Audit {
  @before('method(Acme\\\\Blog\\\\.*Controller->indexAction())') some() {}
  @before('method(Acme\\\\Blog\\\\.*Controller->purgeAction())') none() {}
  @before('method(') malformed() {}
}`;

  it('reports each injection that fails, and each pointcut that matches nothing', async () => {
    const { found } = await checkBlog({
      [`${BLOG}/Classes/Audit.ts`]: ASPECT,
      [`${BLOG}/Classes/Controller/MailController.ts`]: `import { ActionController } from 'millrace';
export interface Mailer { send(): void }
export class MailController extends ActionController {
  constructor(mailer: Mailer,
    sender: string) { super(); }
}`,
    });
    assert.deepEqual(found, [
      'error POINTCUT_UNUSED Audit.ts:4',
      'error POINTCUT_SYNTAX Audit.ts:5',
      'error OBJECT_MISSING_DEPENDENCY MailController.ts:4',
      'error OBJECT_MISSING_DEPENDENCY MailController.ts:5',
    ]);
  });

  it('reports each file that does not load, and nothing that follows from it', async () => {
    const { found } = await checkBlog({
      ...controller('Post', 'indexAction( {'),
      ...controller('Tag', 'indexAction() {}'),
      [`${BLOG}/Classes/ViewHelpers/StarsViewHelper.ts`]: "import 'not-installed';\nexport class StarsViewHelper {}",
      [SHOW]: '<acme.blog:stars />\n<f:link.action controller="Tag" action="gone" />',
    });
    assert.deepEqual(found, [
      'error CLASS_SYNTAX PostController.ts:2',
      'error CLASS_LOAD_FAILED StarsViewHelper.ts:1',
      'error CHECK_ACTION_MISSING Show.html:2',
    ]);
  });

  it('does not miss an object that a broken Objects.yaml defines', async () => {
    const rootPath = createProject({
      ...soundBlog,
      'Configuration/Objects.yaml': "'Acme\\Blog\\Controller\\Mailer':\n  factoryObjectName: [",
      [`${BLOG}/Classes/Controller/MailController.ts`]: `import { ActionController } from 'millrace';
export interface Mailer { send(): void }
export class MailController extends ActionController { constructor(mailer: Mailer) { super(); } }`,
    });
    assert.deepEqual((await checkFolder(rootPath)).found, ['error CONFIGURATION_SYNTAX Objects.yaml:2']);
  });
});

it("reports a property in a slug's pattern that the entity lacks", async () => {
  const slugRoute = (name: string, uriPattern: string): string => {
    const part = String.raw`{ objectType: Acme\Blog\Domain\Model\Post, uriPattern: '${uriPattern}' }`;
    return route(`${name}/{id}`, 'Post', 'edit', `routeParts: { id: ${part} }`);
  };
  const { found, report } = await checkBlog({
    [`${BLOG}/Classes/Domain/Model/Post.ts`]: `import { entity, Ref } from 'millrace';
      @entity() export class Topic { name = ''; }
      @entity() export class Post {
        title = ''; date = new Date(); topic: Topic | null = null; series: Ref<Topic> | null = null;
        get short() { return this.title; }
        getCode() { return 1; }
      }`,
    'Configuration/Routes.yaml':
      ROUTES +
      slugRoute('sound', '{date:Y}/{topic.name}/{series.name}/{title}-{short}-{code}') +
      slugRoute('own', '{titel}') +
      slugRoute('related', '{topic.nmae}/{series.label}'),
  });
  assert.deepEqual(
    found,
    [4, 5, 5].map((line) => `error CHECK_SLUG_PROPERTY_UNKNOWN Routes.yaml:${line}`),
  );
  assert.match(report.findings[0].hint, /title/);
});
