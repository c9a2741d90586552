import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { BLOG, checkBlog, controller, PRIVATE, route, soundBlog, xliff } from '../../support/checked-project.ts';
import type { Files } from '../../support/project.ts';

const ROUTES = String(soundBlog['Configuration/Routes.yaml']);
const SHOW = `${PRIVATE}/Templates/Post/Show.html`;

/** The findings when these lines are the template of an action. */
async function foundIn(lines: readonly string[], files: Files = {}): Promise<string[]> {
  return (await checkBlog({ [SHOW]: lines.join('\n'), ...files })).found;
}

describe('the check of templates', () => {
  it('reports every problem of a file, and those of files that no action renders', async () => {
    const lines = ['<f:nothing />', '<f:for each="{a}" as="b" keys="c" />', '<f:for as="b" />', '<x:y />'];
    const files = {
      [`${PRIVATE}/Partials/Unused.html`]: '\n<f:if condition="1">',
      [`${PRIVATE}/Mails/Welcome.txt`]: '<f:render partial="Nowhere" />',
      [`${PRIVATE}/Sources/word.html`]: '<o:p>No Fluid</o:p>',
    };
    assert.deepEqual(await foundIn(lines, files), [
      'error VIEW_TEMPLATE_MISSING Welcome.txt:1',
      'error FLUID_SYNTAX Unused.html:2',
      'error FLUID_UNKNOWN_VIEW_HELPER Show.html:1',
      'error FLUID_UNKNOWN_ARGUMENT Show.html:2',
      'error FLUID_MISSING_ARGUMENT Show.html:3',
      'error FLUID_UNKNOWN_NAMESPACE Show.html:4',
    ]);
  });

  it('reports missing layouts, partials and sections', async () => {
    const lines = [
      '<f:layout name="Wide" /><f:section name="content">',
      '<f:render partial="Teasr" />',
      '{f:render(partial: "Teaser", section: "none")}',
      '<f:render section="none" /></f:section>',
    ];
    assert.deepEqual(await foundIn(lines), [
      'error VIEW_TEMPLATE_MISSING Show.html:1',
      'error VIEW_TEMPLATE_MISSING Show.html:2',
      'error FLUID_NOT_FOUND Show.html:3',
      'error FLUID_NOT_FOUND Show.html:4',
    ]);
  });

  it('names the template that lacks a section of its layout', async () => {
    const { found, report } = await checkBlog({ [SHOW]: '<f:layout />' });
    assert.deepEqual(found, ['error FLUID_NOT_FOUND Default.html:1']);
    assert.match(report.findings[0]!.message, /no section "content".*Show\.html/);
  });

  it('is silent about what is dynamic, optional or in a comment', async () => {
    const lines = [
      '<f:render partial="{name}" /><f:render partial="Types/{type}" /><f:render section="{name}" />',
      '<f:render partial="Nowhere" optional="true" /><f:comment><f:render partial="Nowhere" /></f:comment>',
      '<f:link.action action="{action}" /><f:link.action action="gone" controller="{controller}" />',
      '<f:link.action action="show" arguments="{values}" /><f:link.action action="show" addQueryString="true" />',
      '<f:translate id="state.{state}" /><f:translate id="none" source="{source}" /><f:form actionUri="/x" />',
    ];
    assert.deepEqual(await foundIn(lines), []);
  });

  it('looks where Views.yaml says, and only there', async () => {
    const files = {
      'Configuration/Views.yaml': `- requestFilter: 'isAction("show")'
  options: { partialRootPaths: ['resource://Acme.Theme/Private/Partials'] }`,
      'Packages/Acme.Theme/Resources/Private/Partials/Card.html': '<f:link.action action="index" />',
    };
    const lines = ['<f:render partial="Card" />', '<f:render partial="Teaser" />'];
    assert.deepEqual(await foundIn(lines, files), ['error VIEW_TEMPLATE_MISSING Show.html:2']);
  });

  it('allows for a controller that changes its paths', async () => {
    const files = {
      ...controller('Post', 'indexAction() {} showAction() { (this.view as any).templatePaths.setOption(); }'),
      [`${PRIVATE}/Dark/Card.html`]: '<f:if condition="1" />',
    };
    const lines = ['<f:render partial="Card" />', '<f:render partial="Nowhere" />'];
    assert.deepEqual(await foundIn(lines, files), ['error VIEW_TEMPLATE_MISSING Show.html:2']);
  });

  it('lets partials inherit namespaces, and survives their recursion', async () => {
    const files = {
      [`${PRIVATE}/Partials/Tree.html`]: '<svg:g><f:render partial="Tree" /></svg:g>',
      [`${PRIVATE}/Partials/ByName.html`]: '<svg:g />',
      [`${PRIVATE}/Frames/ByName.html`]: '<svg:g><f:render section="content" /></svg:g>',
      [`${PRIVATE}/Components/Menu/Menu.html`]:
        '{namespace c=Acme\\Blog\\Components}<c:menu />\n{f:uri.action(action: "gone")}',
    };
    const lines = ['{namespace svg}{namespace c=Acme\\Blog\\Components}<f:render partial="Tree" /><c:menu />'];
    assert.deepEqual(await foundIn(lines, files), ['error CHECK_ACTION_MISSING Menu.html:2']);
  });
});

describe('the check of links and forms', () => {
  it('reports an action that does not exist, or that no route can build', async () => {
    const lines = [
      '<f:link.action action="shw" />',
      "<a href=\"{f:uri.action(action: 'index', controller: 'Page')}\">",
      '<f:form action="edit" />',
      '<f:link.action action="show" />',
      '<f:link.action action="index" arguments="{page: 2}" />',
      '<f:link.action action="index" format="json" />',
      '<f:link.action action="edit" arguments="{values}" />',
      '<f:link.action action="SHOW" controller="post" package="acme.blog" arguments="{id: 1}" />',
    ];
    assert.deepEqual(await foundIn(lines), [
      'error CHECK_ACTION_MISSING Show.html:1',
      'error CHECK_ACTION_MISSING Show.html:2',
      ...[3, 4, 5, 6, 7].map((line) => `error ROUTE_NOT_RESOLVED Show.html:${line}`),
    ]);
  });

  it("reports a form's further targets too", async () => {
    const lines = [
      '<f:form action="index" additionalActions="gone" />',
      `<f:form actionUri="/x" additionalActions="{0: 'index', 1: {action: 'index', controller: 'Page'}}" />`,
      `<f:form action="index" additionalActions="{action: 'show'}" />`,
      `<f:form action="index" additionalActions="{0: name, 1: {actionUri: '/x'}, 2: {action: 'show', arguments: {id: 1}}}" />`,
      '<f:form action="index" additionalActions="{names}" />',
    ];
    assert.deepEqual(await foundIn(lines), [
      'error CHECK_ACTION_MISSING Show.html:1',
      'error CHECK_ACTION_MISSING Show.html:2',
      'error ROUTE_NOT_RESOLVED Show.html:3',
    ]);
  });

  it('judges a shared partial for each page, and a conditional link by the pages that it suits', async () => {
    const files = {
      ...controller('Tag', 'indexAction() {}'),
      'Configuration/Routes.yaml': ROUTES + route('tags', 'Tag', 'index'),
      [`${PRIVATE}/Templates/Tag/Index.html`]: '<f:render partial="Shared" />',
      [`${PRIVATE}/Partials/Shared.html`]: `<f:if condition="{post}"><f:link.action action="show" arguments="{id: 1}" /></f:if>
<f:link.action action="show" arguments="{id: 1}" />
<f:if condition="{post}"><f:link.action action="gone" /></f:if>`,
    };
    assert.deepEqual(await foundIn(['<f:render partial="Shared" />'], files), [
      'error CHECK_ACTION_MISSING Shared.html:2',
      'error CHECK_ACTION_MISSING Shared.html:3',
    ]);
  });

  it('knows the routes of decorators', async () => {
    const source = `import { ActionController, route } from 'millrace';
export class TagController extends ActionController { @route('tags') indexAction() {} }`;
    const files = { [`${BLOG}/Classes/Controller/TagController.ts`]: source };
    assert.deepEqual(await foundIn(['<f:link.action action="index" controller="Tag" />'], files), []);
  });
});

describe('the check of translations', () => {
  const TRANSLATIONS = `${PRIVATE}/Translations`;

  it('reports an id that is missing everywhere, or in one language', async () => {
    const lines = [
      '<f:translate id="titel" />',
      '<f:translate id="new">New</f:translate>',
      '<f:translate id="title" source="Other" />',
      '<f:translate id="more" />',
      '<f:translate id="title" />',
    ];
    const files = {
      [`${TRANSLATIONS}/en/Main.xlf`]: xliff('title', 'more'),
      [`${TRANSLATIONS}/de/Main.xlf`]: xliff('title'),
      [`${TRANSLATIONS}/de_CH/Main.xlf`]: xliff(),
    };
    assert.deepEqual(await foundIn(lines, files), [
      'error CHECK_TRANSLATION_MISSING Show.html:1',
      'warning CHECK_TRANSLATION_MISSING Show.html:2',
      'error CHECK_TRANSLATION_MISSING Show.html:3',
      'warning CHECK_TRANSLATION_MISSING Show.html:4',
    ]);
  });

  it('misses no id of a broken file, and still those of the others', async () => {
    const files = { [`${TRANSLATIONS}/en/Main.xlf`]: xliff('a & b'), [`${TRANSLATIONS}/en/Forms.xlf`]: xliff('send') };
    const lines = ['<f:translate id="send" source="Forms" />', '<f:translate id="reset" source="Forms" />'];
    const found = await foundIn(lines, files);
    assert.deepEqual(
      found.map((each) => each.replace(/xlf:\d+/, 'xlf')),
      ['error CHECK_TRANSLATION_MISSING Show.html:2', 'error I18N_XLIFF_INVALID Main.xlf'],
    );
  });
});
