import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ViewFactory } from 'millrace';
import { TestApplication } from 'millrace/testing';
import { createProject, writeFiles } from '../../support/project.ts';

const BLOG = 'Packages/Acme.Blog';
const blog = {
  'Configuration/Routes.yaml': `- uriPattern: '{@action}(.{@format})'
  defaults: { '@package': Acme.Blog, '@controller': Page, '@format': html }`,
  [`${BLOG}/Configuration/Settings.yaml`]: 'Acme: { Blog: { title: Notes } }',
  [`${BLOG}/Classes/Controller/PageController.ts`]: `import { ActionController } from 'millrace';
    export class PageController extends ActionController {
      indexAction() { this.view.assign('name', 'Ada'); }
      cardAction(card: string) { this.view.assign('card', card); }
      missingAction() {}
    }`,
  [`${BLOG}/Resources/Private/Templates/Page/Index.html`]:
    '<f:render partial="A" /> <f:render partial="B" /> <f:render partial="C" /> {settings.title}',
  [`${BLOG}/Resources/Private/Templates/Page/Card.html`]: '<f:render partial="{card}" />',
  [`${BLOG}/Resources/Private/Partials/A.html`]: 'blog',
  [`${BLOG}/Resources/Private/Partials/B.html`]: 'blog',
  [`${BLOG}/Resources/Private/Partials/C.html`]: 'blog',
  [`${BLOG}/Resources/Private/Secret.html`]: 'the secret',
};

function theme(key, partials) {
  const files = partials.map((name) => [`Packages/${key}/Resources/Private/Partials/${name}.html`, key]);
  const views = `- requestFilter: 'isPackage("Acme.Blog")'
  inherit: true
  options: { partialRootPaths: ['resource://${key}/Private/Partials'] }`;
  return { ...Object.fromEntries(files), [`Packages/${key}/Configuration/Views.yaml`]: views };
}

async function boot(test, files = {}, options = {}) {
  const rootPath = createProject({ ...blog, ...files });
  const application = await TestApplication.boot({ rootPath, ...options });
  test.after(() => application.shutdown());
  return { application, rootPath, open: (uri) => application.browser().open(uri) };
}

describe('views in an application', () => {
  it('let a second theme build on the first', async (test) => {
    const { open } = await boot(test, { ...theme('Acme.First', ['A', 'B']), ...theme('Acme.Second', ['A']) });
    assert.equal((await open('/index')).body, 'Acme.Second Acme.First blog Notes');
  });

  it('let code change the options of one view, and ask it for its files', async (test) => {
    const { application, rootPath } = await boot(test, {
      [`${BLOG}/Resources/Private/Skins/Dark/Acme.Blog/Index.html`]: '',
      [`${BLOG}/Resources/Private/Layouts/Default`]: '',
    });
    const pathsOfNewView = () =>
      application.get(ViewFactory).createTemplateView({ packageKey: 'Acme.Blog' }).templatePaths;
    const inBlog = (path) => join(rootPath, BLOG, 'Resources/Private', path);
    const paths = pathsOfNewView()
      .setOption('templateRootPaths', ['@packageResourcesPath/Private/Skins/@skin'])
      .setOption('templatePathAndFilenamePattern', '@templateRoot/@package/@action.@format')
      .setOption('patternReplacementVariables', { skin: 'Dark' });
    assert.equal(paths.resolveTemplate('index'), inBlog('Skins/Dark/Acme.Blog/Index.html'));
    assert.equal(paths.resolveLayout(), inBlog('Layouts/Default'));
    assert.equal(paths.resolvePartial('A'), inBlog('Partials/A.html'));
    assert.throws(() => paths.resolvePartial('D'), { message: /Partials\/D\.html\n.*Partials\/D$/m });
    assert.deepEqual(paths.getOption('patternReplacementVariables'), { skin: 'Dark' });
    assert.deepEqual(pathsOfNewView().getOption('patternReplacementVariables'), {});
  });

  it('read routes and templates as editors save them, or name the encoding', async (test) => {
    const inUtf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const { open } = await boot(test, {
      'Configuration/Routes.yaml': inUtf16(blog['Configuration/Routes.yaml']),
      'Configuration/Testing/Routes.yaml': '# None yet',
      [`${BLOG}/Resources/Private/Partials/A.html`]: inUtf16('süß\n'),
      [`${BLOG}/Resources/Private/Partials/B.html`]: '\uFEFFB',
      [`${BLOG}/Resources/Private/Partials/C.html`]: '',
      [`${BLOG}/Resources/Private/Partials/D.html`]: Buffer.from('süß', 'latin1'),
    });
    assert.equal((await open('/index')).body, 'süß\n B  Notes');
    assert.match((await open('/card?card=D')).body, /legacy code page/);
  });

  it('list the paths that were tried for a missing template', async (test) => {
    const { open } = await boot(test);
    const page = await open('/missing');
    assert.equal(page.status, 500);
    assert.match(page.body, /resource:\/\/Acme\.Blog\/Private\/Templates\/Page\/Missing\.html/);
  });

  it('answer 404 for a format without a template', async (test) => {
    const { open } = await boot(test);
    assert.equal((await open('/index.xml')).status, 404);
  });

  it('keep a name from the request inside the roots', async (test) => {
    const { open } = await boot(test);
    assert.equal((await open('/card?card=A')).body, 'blog');
    for (const card of ['../Secret', '..\\Secret', 'A/../../Secret', 'Acme.Blog:../Secret']) {
      const page = await open(`/card?card=${encodeURIComponent(card)}`);
      assert.equal(page.status, 400, card);
      assert.doesNotMatch(page.body, /the secret/);
    }
  });

  it('see a changed and a new file in Development', async (test) => {
    const { open, rootPath } = await boot(test, theme('Acme.First', ['A']), { context: 'Development' });
    assert.equal((await open('/index')).body, 'Acme.First blog blog Notes');
    writeFiles(rootPath, { ...theme('Acme.First', ['B']), [`${BLOG}/Resources/Private/Partials/C.html`]: 'new' });
    fs.utimesSync(join(rootPath, BLOG, 'Resources/Private/Partials/C.html'), 1, 1);
    assert.equal((await open('/index')).body, 'Acme.First Acme.First new Notes');
  });

  it('touch no file once they are warm in Production', async (test) => {
    const { open } = await boot(test, theme('Acme.First', ['A']), { context: 'Production' });
    const spies = ['statSync', 'existsSync', 'realpathSync', 'readFileSync'].map((name) => test.mock.method(fs, name));
    syncBuiltinESMExports();
    test.after(() => (test.mock.restoreAll(), syncBuiltinESMExports()));
    const touches = () => spies.flatMap((spy) => spy.mock.calls).filter((call) => /Resources/.test(call.arguments[0]));
    await open('/index');
    const cold = touches().length;
    assert.ok(cold > 0);
    assert.equal((await open('/index')).body, 'Acme.First blog blog Notes');
    assert.equal(touches().length, cold);
  });

  it("find the application's ViewHelpers and components, with injection", async (test) => {
    const { open } = await boot(test, {
      [`${BLOG}/Classes/Greeter.ts`]: `export class Greeter { greet(name: string) { return 'Hello <' + name + '>'; } }`,
      [`${BLOG}/Classes/ViewHelpers/Text/GreetingViewHelper.ts`]: `import { requestOf } from 'millrace';
        import { ViewHelper } from 'millrace/fluid';
        import { Greeter } from '../../Greeter.ts';
        export class GreetingViewHelper extends ViewHelper {
          static arguments = { name: { type: 'string', required: true } };
          constructor(private readonly greeter: Greeter) { super(); }
          async render({ name }, context) { return this.greeter.greet(name) + requestOf(context).actionName; }
        }`,
      [`${BLOG}/Resources/Private/Components/Card/Card.html`]: '[<f:slot />]',
      [`${BLOG}/Resources/Private/Templates/Page/Index.html`]: String.raw`<html xmlns:x="http://typo3.org/ns/Acme/Blog/ViewHelpers" data-namespace-typo3-fluid="true">{namespace b=Acme\Blog\ViewHelpers}{namespace c=Acme\Blog\Components}<c:card>{b:text.greeting(name: name)}</c:card><acme.blog:text.greeting name="B" /><x:text.greeting name="C" /></html>`,
    });
    assert.equal((await open('/index')).body, '[Hello &lt;Ada&gt;index]Hello &lt;B&gt;indexHello &lt;C&gt;index');
  });

  it('give a view of the application its options', async (test) => {
    const { open } = await boot(test, {
      'Configuration/Views.yaml': String.raw`- { viewObjectName: Acme\Blog\CsvView, options: { separator: ';' } }`,
      [`${BLOG}/Classes/CsvView.ts`]: `export class CsvView {
        cells = [];
        configure({ separator }) { this.separator = separator; }
        assign(name, value) { this.cells.push(name, value); return this; }
        assignMultiple() { return this; }
        render() { return this.cells.slice(-2).join(this.separator); }
      }`,
    });
    assert.equal((await open('/index')).body, 'name;Ada');
  });

  it('render sections and links outside of a request', async (test) => {
    const mail = `<f:section name="Subject">{settings.title} for {name}</f:section>
      <f:section name="Body">{f:uri.action(action: 'card', controller: 'Page', absolute: true)}</f:section>`;
    const settings = { Neos: { Flow: { http: { baseUri: 'https://example.com/blog/' } } } };
    const { application } = await boot(test, { [`${BLOG}/Resources/Private/Mail.html`]: mail }, { settings });
    const view = application
      .get(ViewFactory)
      .createTemplateView({ templatePathAndFilename: 'resource://Acme.Blog/Private/Mail.html' })
      .assign('name', 'Ada');
    assert.equal(await view.renderSection('Subject'), 'Notes for Ada');
    assert.equal(await view.renderSection('Body'), 'https://example.com/blog/card');
  });
});
