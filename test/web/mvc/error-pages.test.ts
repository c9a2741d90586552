import assert from 'node:assert/strict';
import { after, describe, mock, test } from 'node:test';
import { logger } from '../../../src/core/log/services.ts';
import { bootSite } from '../../support/web.ts';

const files = {
  'Classes/Controller/FaultController.ts': `import { ActionController } from 'millrace';

export class FaultController extends ActionController {
  throwAction(text = 'The password is <secret>') {
    throw new Error(text);
  }
  templateAction() {}
  forbiddenAction() { this.throwStatus(403, 'Members only'); }
  conflictAction() { this.throwStatus(409); }
  busyAction() { this.throwStatus(503, 'secret'); }
}`,
  'Resources/Private/Templates/Fault/Template.html': '<p>\n<f:fro each="{a}" as="b">x</f:fro>\n</p>',
  'Resources/Private/Templates/Error/Own.html':
    '<f:layout name="Page" /><f:section name="Main">{greeting} {statusCode} {exception.message}</f:section>',
  'Resources/Private/Layouts/Page.html': '<main><f:render section="Main" /></main>',
  'Configuration/Settings.yaml': `
Neos:
  Flow:
    error:
      exceptionHandler:
        renderingGroups:
          own:
            matchingStatusCodes: [403, 503]
            options:
              templatePathAndFilename: resource://Acme.Site/Private/Templates/Error/Own.html
              variables: { greeting: Sorry }
          broken:
            matchingStatusCodes: [409]
            options: { templatePathAndFilename: resource://Acme.Site/Private/Templates/Error/Missing.html }`,
};

const production = await bootSite(files, { context: 'Production' });
const development = await bootSite(files);
after(() => Promise.all([production.kernel.shutdown(), development.kernel.shutdown()]));
const logged = mock.method(logger(production.kernel), 'error', () => {}).mock;
mock.method(logger(development.kernel), 'error', () => {});

describe('in Production', () => {
  const { send } = production;

  test('a fault is logged, and the client learns only its reference, in every format', async () => {
    for (const format of ['html', 'json', 'xml', 'txt']) {
      const response = await send(`/fault/throw.${format}`);
      assert.equal(response.status, 500);
      assert.match(response.headers.get('content-type'), new RegExp(format.replace('txt', 'plain')));
      assert.doesNotMatch(await response.text(), /secret|FaultController|\.ts/);
      assert.ok(response.headers.get('x-request-id'));
    }
    assert.equal(logged.callCount(), 4);
    assert.match(logged.calls[0].arguments[1].error.message, /secret/);
  });

  test('an unknown address gets a page or data, and no hint', async () => {
    logged.resetCalls();
    assert.match(await (await send('/nope')).text(), /<title>404 Not Found/);
    const data = await (await send('/fault/nope', { headers: { accept: 'application/json' } })).json();
    assert.deepEqual(data, {
      status: 404,
      title: 'Not Found',
      message: 'There is no action for this address.',
      code: 'MVC_NO_ACTION',
    });
    assert.equal(logged.callCount(), 0);
  });

  test("a rendering group uses the application's template, for HTML only", async () => {
    assert.equal(await (await send('/fault/forbidden')).text(), '<main>Sorry 403 Members only</main>');
    assert.doesNotMatch(await (await send('/fault/busy')).text(), /secret/);
    assert.equal((await (await send('/fault/forbidden.json')).json()).message, 'Members only');
  });

  test('the built-in page stands in for a template that fails', async () => {
    logged.resetCalls();
    const response = await send('/fault/conflict');
    assert.equal(response.status, 409);
    assert.doesNotMatch(await response.text(), /Missing/);
    assert.equal(logged.callCount(), 1);
  });
});

describe('in Development', () => {
  const pageOf = async (path) => (await development.send(path)).text();

  test('the page shows the message and the line of TypeScript', async () => {
    const page = await pageOf('/fault/throw');
    assert.match(page, /<h1>The password is &lt;secret&gt;<\/h1>/);
    assert.match(page, /<figcaption>Packages.Acme.Site.Classes.Controller.FaultController.ts:5:/);
    assert.match(page, /class="fault" data-line="5">\s+throw <u>new<\/u> Error/);
  });

  test('the page shows the hint and the line of a template', async () => {
    const page = await pageOf('/fault/template');
    assert.match(page, /class="hint">.*f:for/);
    assert.match(page, /class="fault" data-line="2">.*f:fro/);
  });

  test('text in a message is not taken for a stack frame', async () => {
    const text = `x\n    at ${development.kernel.rootPath}/Configuration/Routes.yaml:2:1\n`;
    assert.doesNotMatch(await pageOf(`/fault/throw?text=${encodeURIComponent(text)}`), /uriPattern/);
  });
});
