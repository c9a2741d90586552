import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import type { RequestExplanation } from '../../../src/tools/analysis/explain/request-explanation.ts';
import { BLOG, PRIVATE, route, soundBlog } from '../../support/checked-project.ts';
import { runMillrace } from '../../support/cli.ts';
import { createProject } from '../../support/project.ts';

const THEME = 'Packages/Acme.Theme/Resources/Private';

const rootPath = createProject({
  ...soundBlog,
  'Configuration/Routes.yaml': [
    route('', 'Post', 'index'),
    route('posts/{id}', 'Post', 'edit', 'httpMethods: [POST]'),
    route('posts/{id}', 'Post', 'show'),
    route('gone', 'Post', 'archive'),
    route('api(/{resource})', 'Api', 'index').replace('html }', "json, resource: '' }"),
  ].join(''),
  'Configuration/Views.yaml': `- requestFilter: 'isPackage("Acme.Blog")'
- requestFilter: 'isAction("show")'
  options:
    partialRootPaths: ['resource://Acme.Theme/Private/Partials', 'resource://Acme.Blog/Private/Partials']
    layoutRootPaths: ['resource://Acme.Theme/Private/Layouts', 'resource://Acme.Blog/Private/Layouts']
- requestFilter: 'isFormat("xml")'`,
  [`${BLOG}/Classes/Controller/ApiController.ts`]: `import { JsonView, RestController } from 'millrace';
export class ApiController extends RestController {
  protected override readonly viewFormatToObjectNameMap = { json: JsonView };
  deleteAction(resource: string) { throw new Error('It must not be called.'); }
}`,
  [`${BLOG}/Classes/Audit.ts`]: `import { after, aspect, before } from 'millrace';
@aspect() export class Audit {
  @after('method(Acme\\\\Blog\\\\.*->showAction())') leave() {}
  @before('method(Acme\\\\Blog\\\\.*->showAction(id == "1"))') enter() {}
}`,
  [`${PRIVATE}/Templates/Post/Show.html`]: `<f:layout /><f:section name="content">
<f:render partial="Teaser" /><f:render partial="{kind}" /></f:section>`,
  [`${THEME}/Partials/Teaser.html`]: 'Themed',
});

async function explain(...words: string[]): Promise<RequestExplanation & { exitCode: number }> {
  const { exitCode, output, errorOutput } = await runMillrace(rootPath, ['explain', ...words, '--json']);
  assert.equal(errorOutput, '');
  return { ...(JSON.parse(output) as RequestExplanation), exitCode };
}

describe('millrace explain', () => {
  it('shows the route, why earlier ones did not match, the action and its advice', async () => {
    const { routing, action, advice, exitCode } = await explain('https://example.com/posts/7?x=1#top');
    assert.deepEqual(
      routing.passedOver.map(({ reason }) => reason),
      ['ends before "posts/7"', 'accepts only POST'],
    );
    assert.equal(routing.route!.origin.line, 3);
    assert.deepEqual(
      [action!.methodName, action!.parameters],
      ['showAction', [{ name: 'id', optional: false, sent: '7' }]],
    );
    assert.deepEqual(
      advice!.map(({ kind, isConditional, line }) => [kind, isConditional, line]),
      [
        ['before', true, 4],
        ['after', false, 3],
      ],
    );
    assert.equal(exitCode, 0);
  });

  it('weighs each entry of Views.yaml, and shows the files with the paths passed over', async () => {
    const { entries, files } = (await explain('posts/7')).view!;
    assert.deepEqual(
      entries.map(({ status, weight, line }) => [status, weight, line]),
      [
        ['outweighed', 1, 1],
        ['chosen', 1001, 2],
        ['no match', null, 6],
      ],
    );
    const [template, layout, partial, dynamic] = files;
    assert.equal(template!.file, join(rootPath, PRIVATE, 'Templates/Post/Show.html'));
    assert.equal(layout!.passedOver[0], 'resource://Acme.Theme/Private/Layouts/Default.html');
    assert.equal(partial!.file, join(rootPath, THEME, 'Partials/Teaser.html'));
    assert.deepEqual(partial!.overrides, [join(rootPath, PRIVATE, 'Partials/Teaser.html')]);
    assert.deepEqual([dynamic!.kind, dynamic!.name, dynamic!.renderedAt!.line], ['partial', null, 2]);
  });

  it("follows a controller's own choice of action and view, and calls nothing", async () => {
    const { action, view } = await explain('/api/7', '--method', 'delete');
    assert.deepEqual([action!.methodName, view!.className, view!.files], ['deleteAction', 'JsonView', []]);
  });

  it('fails for a URL that leads to no route or no action', async () => {
    const [unrouted, gone] = [await explain('/nowhere'), await explain('/gone')];
    assert.deepEqual([unrouted.exitCode, unrouted.routing.passedOver.length], [1, 5]);
    assert.deepEqual([gone.exitCode, gone.obstacle!.code, gone.obstacle!.status], [1, 'MVC_NO_ACTION', 404]);
  });

  it('prints the same for people', async () => {
    const { output } = await runMillrace(rootPath, ['explain', '/posts/7']);
    assert.match(output, /2 +\/posts\/\{id\} +accepts only POST +Configuration\S+Routes\.yaml:2/);
    assert.match(output, /chosen +weight 1001 +isAction\("show"\)/);
    assert.match(output, /layout Default .*\n +passed over +resource:\/\/Acme\.Theme/);
  });
});
