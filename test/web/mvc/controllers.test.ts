import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { after, mock, test } from 'node:test';
import { readiness } from '../../../src/http/services.ts';
import { logger } from '../../../src/core/log/services.ts';
import { controllerCatalog, dispatcher } from '../../../src/web/mvc/services.ts';
import { signalDispatcher } from '../../../src/core/signals/services.ts';
import { bootSite } from '../../support/web.ts';

const routes = `
- uriPattern: 'hello/{name}'
  defaults: { '@package': acme.site, '@controller': demo, '@action': hello }
- uriPattern: 'admin'
  defaults: { '@package': Acme.Site, '@subpackage': admin, '@controller': Report, '@action': index }
- uriPattern: 'negotiated'
  defaults: { '@package': Acme.Site, '@controller': Negotiating }
- uriPattern: 'only-put'
  httpMethods: [PUT]
  defaults: { '@package': Acme.Site, '@controller': Demo, '@action': method }
`;

const files = {
  'Classes/Controller/DemoController.ts': `
    import { createReadStream } from 'node:fs';
    import { ActionController, Dispatcher, HttpResponse, type Integer, UploadedFile } from 'millrace';
    export class DemoController extends ActionController {
      private steps: string[] = [];
      constructor(private readonly dispatcher: Dispatcher) { super(); }
      protected initializeAction() { this.steps.push('all'); }
      initializeStepsAction() { this.steps.push('own'); }
      stepsAction() { return this.steps.join(); }
      protected initializeClosedAction() { this.redirectToUri('/login'); }
      closedAction() { throw new Error('must not run'); }
      protected hiddenAction() { return 'hidden'; }
      helloAction(name: string) { return 'Hello ' + name; }
      async pageAction(page: Integer = 1) { await null; this.view.assign('page', page); }
      methodAction() { return this.request.httpRequest.method; }
      redirectAction() { this.response.setCookie('a', '1'); return this.redirect('page', { page: 2 }, { section: 'top' }); }
      forwardAction() { this.response.setHeader('X-Via', 'forward'); this.forward('index', {}, { package: 'Acme.Site\\\\Admin', controller: 'Report' }); }
      loopAction() { return this.forward('loop'); }
      nowhereAction() { return this.forward('missing'); }
      goneAction() { this.throwStatus(410, 'It is <gone>.'); }
      emptyAction() { this.response.status = 204; }
      dataAction() { this.response.status = 201; return { a: [1] }; }
      bigAction() { return { big: 2n ** 64n, empty: {} }; }
      unawaitedAction() { return { page: { count: Promise.resolve(1) } }; }
      dateAction() { return new Date(); }
      async *streamAction() { yield 'a'; yield 'b'; }
      missingFileAction() { return createReadStream(import.meta.filename + '.missing'); }
      fetchAction() { return new Response('fetched', { status: 202, headers: { 'x-own': '1' } }); }
      taggedAction() { return new HttpResponse('body', { headers: { ETag: '"v1"' } }); }
      uploadAction(file: UploadedFile) { return file.stream(); }
      async outerAction() {
        const inner = this.request.createSubRequest('--box', { packageKey: 'Acme.Site', controllerName: 'Demo', actionName: 'page' });
        return '[' + (await this.dispatcher.dispatch(inner)).body + ']';
      }
      noteAction() {
        this.addFlashMessage('Saved <%s>', { title: 'Done', arguments: ['it'] });
        this.addFlashMessage('Careful', { severity: 'Warning' });
        return this.redirect('notes');
      }
      notesAction() {}
      noteNowAction() { this.addFlashMessage('<Now>', { severity: 'Error' }); }
    }`,
  'Classes/Admin/Controller/ReportController.ts': `
    import { ActionController } from 'millrace';
    export class ReportController extends ActionController {
      indexAction() { return this.request.controllerObjectName; }
    }`,
  'Classes/Controller/NegotiatingController.ts': `
    import { ActionController, JsonView } from 'millrace';
    export class NegotiatingController extends ActionController {
      protected override supportedMediaTypes = ['text/html', 'application/json'];
      protected override viewFormatToObjectNameMap = { json: JsonView };
      indexAction() { this.view.assign('value', 'x'); }
    }`,
  'Classes/Http/StampMiddleware.ts': `
    import type { HttpRequest, Middleware, RequestHandler } from 'millrace';
    export class StampMiddleware implements Middleware {
      async process(request: HttpRequest, next: RequestHandler) {
        const response = await next(request);
        if (request.query.late) await new Promise((resolve) => response.body.once('close', resolve));
        return response.setHeader('X-Action', String(request.routeValues?.['@action']));
      }
    }`,
  'Configuration/Settings.yaml': `
Neos:
  Flow:
    http:
      health: { enabled: true }
      middlewares:
        stamp: { position: before dispatch, middleware: Acme\\Site\\Http\\StampMiddleware }`,
  // As a theme has it. The JSON view of the same package must not stumble over it.
  'Configuration/Views.yaml': `
- requestFilter: 'isPackage("Acme.Site")'
  inherit: true
  options: { partialRootPaths: ['resource://Acme.Site/Private/Theme'] }`,
  'Resources/Private/Templates/Demo/Page.html': 'Page {page}',
  'Resources/Private/Templates/Demo/Notes.html': '<f:flashMessages id="notes" />',
  'Resources/Private/Templates/Demo/NoteNow.html':
    '<f:flashMessages as="all" severity="Error"><f:for each="{all}" as="one">{one.severity} {one}</f:for></f:flashMessages>',
  'Resources/Private/Templates/Negotiating/Index.html': '<p>{value}</p>',
};

const { kernel, server, send } = await bootSite(files, { context: 'Production' }, routes);
const logged = mock.method(logger(kernel), 'error', () => {}).mock;
after(() => kernel.shutdown());

async function summaryOf(path, init) {
  const response = await send(path, init);
  return `${response.status} ${await response.text()}`;
}

test('a returned string is the body, and passes the middleware', async () => {
  const response = await send('/hello/x?name=y&@action=steps');
  assert.equal(await response.text(), 'Hello x');
  assert.equal(response.headers.get('content-type'), 'text/html; charset=utf-8');
  assert.equal(response.headers.get('x-action'), 'hello');
  assert.equal(response.headers.get('set-cookie'), null);
});

test('an action that returns nothing renders its view, each request its own', async () => {
  const pages = await Promise.all([1, 2, 3].map((page) => summaryOf(`/demo/page?page=${page}`)));
  assert.deepEqual(pages, ['200 Page 1', '200 Page 2', '200 Page 3']);
});

test('a wrong argument is a 400 that names it', async () => {
  for (const path of ['/demo/page?page=x', '/demo/page?page[]=1'])
    assert.match(await summaryOf(path), /^400 [^]*&quot;page&quot;/);
  assert.match(await summaryOf('/demo/hello'), /^400 [^]*&quot;name&quot; is missing/);
  assert.match(await summaryOf('/hello/x?@format[]=1'), /^400 [^]*@format/);
  assert.match(await summaryOf('/hello/%E0%A4%A?x=%'), /^(200|400|404) /);
});

test('a format that is unknown or has no template is a 404 that says so', async () => {
  for (const path of ['/demo/page.nope', '/hello/x?@format=../nope', '/demo/page.xml']) {
    assert.match(await summaryOf(path), /^404 [^]*format/, path);
  }
});

test('only public actions can be reached', async () => {
  for (const path of [
    '/demo/hidden',
    '/demo/initializesteps',
    '/demo/initialize',
    '/demo/error',
    '/nope/index',
    '/a/b/c',
  ]) {
    assert.equal((await send(path)).status, 404, path);
  }
});

test('initializers run first and may end the request', async () => {
  assert.equal(await summaryOf('/demo/steps'), '200 all,own');
  assert.equal((await send('/demo/closed')).headers.get('location'), '/login');
});

test('redirects and forwards keep the headers that were set', async () => {
  const { status, headers } = await send('/demo/redirect');
  assert.deepEqual([status, headers.get('location')], [303, '/demo/page?page=2#top']);
  assert.match(headers.get('set-cookie'), /^a=1/);
  const forwarded = await send('/demo/forward');
  assert.equal(await forwarded.text(), 'Acme\\Site\\Admin\\Controller\\ReportController');
  assert.equal(forwarded.headers.get('x-via'), 'forward');
  assert.equal((await send('/admin')).status, 200);
});

test("a forward in a circle or to nowhere, and a result that cannot be sent, are the server's fault", async () => {
  for (const action of ['loop', 'nowhere', 'date']) assert.equal((await send(`/demo/${action}`)).status, 500, action);
  const codes = logged.calls.map((call) => call.arguments[1].error.code);
  assert.deepEqual(codes, ['MVC_FORWARD_LOOP', 'MVC_TARGET_MISSING', 'MVC_RESULT_INVALID']);
});

test('an action may answer with a status, data, a stream or a Fetch response', async () => {
  assert.match(await summaryOf('/demo/gone'), /^410 [^]*It is &lt;gone&gt;\./);
  assert.equal(await summaryOf('/demo/empty'), '204 ');
  assert.equal(await summaryOf('/demo/data'), '201 {"a":[1]}');
  assert.equal(await summaryOf('/demo/stream'), '200 ab');
  assert.equal(await summaryOf('/demo/fetch'), '202 fetched');
  assert.equal(await summaryOf('/demo/tagged', { headers: { 'if-none-match': 'W/"v1"' } }), '304 ');
});

test('returned data may hold a bigint, and a forgotten await in it is named', async () => {
  assert.equal(await summaryOf('/demo/big'), '200 {"big":"18446744073709551616","empty":{}}');
  assert.equal((await send('/demo/unawaited')).status, 500);
  assert.match(
    logged.calls.at(-1).arguments[1].error.message,
    /unawaitedAction.*"count"[^]*Controller\.ts:\d+[^]*await/,
  );
});

test('a stream that fails before it is sent fails only its request', async () => {
  await assert.rejects(summaryOf('/demo/missingfile?late=1'));
});

test('an upload is there until the response has been sent', async () => {
  const body = new FormData();
  body.set('file', new Blob(['content']), 'a.txt');
  assert.equal(await summaryOf('/demo/upload', { method: 'POST', body }), '200 content');
});

test('a sub-request gets the arguments of its namespace', async () => {
  assert.equal(await summaryOf('/demo/outer?page=9&--box[page]=4'), '200 [Page 4]');
  assert.equal(await summaryOf('/demo/outer?--box[@action]=steps&--box[@package]=Other'), '200 [all,own]');
});

test('a POST may stand for another method, before routing', async () => {
  const post = (method) => ({ method: 'POST', body: new URLSearchParams({ __method: method }) });
  assert.equal(await summaryOf('/only-put', post('put')), '200 PUT');
  assert.equal(
    await summaryOf('/demo/method', { method: 'POST', headers: { 'x-http-method-override': 'DELETE' } }),
    '200 DELETE',
  );
  assert.equal(await summaryOf('/demo/method?__method=DELETE'), '200 GET');
  assert.equal((await send('/demo/method', post('GET'))).status, 400);
  const refused = await send('/only-put');
  assert.deepEqual([refused.status, refused.headers.get('allow')], [405, 'PUT']);
});

test('the Accept header chooses among the media types of a controller', async () => {
  const accepting = (accept) => summaryOf('/negotiated', { headers: { accept } });
  assert.equal(await accepting('*/*'), '200 <p>x</p>');
  assert.equal(await accepting('text/html;q=0.5, application/json'), '200 "x"');
  assert.match(await accepting('image/png'), /^406 /);
  assert.equal(await summaryOf('/negotiating/index.json', { headers: { accept: 'text/html' } }), '200 "x"');
  assert.equal((await send('/negotiated')).headers.get('vary'), 'Accept');
});

test('a flash message survives a redirect and shows once', async () => {
  const headers = { cookie: (await send('/demo/note')).headers.get('set-cookie').split(';')[0] };
  assert.equal(await summaryOf('/demo/notes'), '200 ');
  assert.equal(
    await summaryOf('/demo/notes', { headers }),
    '200 <ul id="notes" class="flashmessages"><li class="flashmessages-ok"><h3>Done</h3>Saved &lt;it&gt;</li><li class="flashmessages-warning">Careful</li></ul>',
  );
  assert.equal(await summaryOf('/demo/notes', { headers }), '200 ');
});

test('a flash message that the same request shows starts no session', async () => {
  const response = await send('/demo/notenow');
  assert.deepEqual([await response.text(), response.headers.get('set-cookie')], ['Error &lt;Now&gt;', null]);
});

test('mounted under a path, it leaves every other request to the host, with its body', async (context) => {
  const handler = server.createHandler({ basePath: '/site' });
  const host = createServer((request, response) =>
    handler(request, response, async () => response.end(`host ${await text(request)}`)),
  );
  await once(host.listen(0, '127.0.0.1'), 'listening');
  context.after(() => host.close());
  const post = (path) =>
    fetch(`http://127.0.0.1:${host.address().port}${path}`, {
      method: 'POST',
      body: new URLSearchParams('__method=PUT'),
      redirect: 'manual',
    });
  assert.equal(await (await post('/site/only-put')).text(), 'PUT');
  assert.equal((await post('/site/demo/redirect')).headers.get('location'), '/site/demo/page?page=2#top');
  for (const path of ['/site/a/b/c', '/else/only-put'])
    assert.equal(await (await post(path)).text(), 'host __method=PUT');
});

test('the health endpoints answer when switched on', async () => {
  assert.equal(await summaryOf('/health/live'), '200 {"status":"up"}');
  assert.match(await summaryOf('/health/ready'), /^200 .*"server":true/);
  readiness(kernel).addCheck('queue', () => Promise.reject(new Error('secret')));
  assert.match(await summaryOf('/health/ready'), /^503 .*"queue":false/);
});

test("the dispatcher's signals surround each action", async () => {
  const signals = signalDispatcher(kernel);
  const sender = 'Neos\\Flow\\Mvc\\Dispatcher';
  signals.connect(sender, 'beforeControllerInvocation', (request, response) =>
    response.addHeader('X-Steps', request.actionName),
  );
  signals.connect(sender, 'afterControllerInvocation', (_request, response) => response.addHeader('X-Steps', 'done'));
  assert.equal((await send('/demo/forward')).headers.get('x-steps'), 'forward, done, index, done');
});

test('a guard runs before its action, after a forward too', async () => {
  const seen = [];
  const actions = controllerCatalog(kernel).all.flatMap((controller) => [...controller.actions]);
  for (const [name, action] of actions) dispatcher(kernel).setGuard(action, { beforeMapping: () => seen.push(name) });
  await send('/demo/page?page=3');
  await send('/demo/forward');
  assert.deepEqual(seen, ['page', 'forward', 'index']);
});

test('a controller that requests would share stops the boot', async () => {
  const source = `import { ActionController, scope } from 'millrace';
    @scope('singleton') export class SharedController extends ActionController {}`;
  await assert.rejects(bootSite({ 'Classes/Controller/SharedController.ts': source }), {
    code: 'MVC_CONTROLLER_SHARED',
  });
});

test('a middleware that names no class stops the boot', async () => {
  const settings = 'Neos:\n  Flow:\n    http:\n      middlewares:\n        cors: { middleware: Acme\\Site\\Cors }';
  await assert.rejects(bootSite({ 'Configuration/Settings.yaml': settings }), {
    code: 'HTTP_MIDDLEWARE_INVALID',
    line: 5,
  });
});
