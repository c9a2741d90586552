import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { runInExecution } from '../../../src/base/execution/index.ts';
import { HttpRequest } from '../../../src/http/index.ts';
import { explainRequest } from '../../../src/tools/analysis/explain/request-explanation.ts';
import { bootSite } from '../../support/web.ts';

const routes = `
- uriPattern: 'only-put'
  httpMethods: [PUT]
  defaults: { '@package': Acme.Site, '@controller': Page, '@action': index }
- uriPattern: 'fixed(/{page})'
  defaults: { '@package': acme.site, '@controller': page, '@action': LIST, '@format': txt, page: '2' }
- uriPattern: 'api(/{resource})'
  defaults: { '@package': Acme.Site, '@controller': Api, resource: '7' }
- uriPattern: 'open'
  appendExceedingArguments: true
  defaults: { '@package': Acme.Site }
- uriPattern: 'bare/{@controller}'
  defaults: { '@package': Acme.Site }
`;

const ANSWER = `protected answer() {
  this.response.setHeader('x-served', this.request.actionName + 'Action ' + this.request.format);
  return 'served';
}`;

const files = {
  'Classes/Controller/PageController.ts': `import { ActionController, validate, type Integer } from 'millrace';
    export class PageController extends ActionController {
      ${ANSWER}
      indexAction() { return this.answer(); }
      @validate('page', 'NumberRange', { minimum: 1, maximum: 9 }) listAction(page: Integer = 1) { return this.answer(); }
      showAction(resource: string) { return this.answer(); }
      protected hiddenAction() { return this.answer(); }
    }`,
  'Classes/Controller/FeedController.ts': `import { ActionController } from 'millrace';
    export class FeedController extends ActionController {
      ${ANSWER}
      protected get supportedMediaTypes() { return ['application/json', 'application/xml']; }
      indexAction() { return this.answer(); }
    }`,
  'Classes/Controller/ApiController.ts': `import { RestController } from 'millrace';
    export class ApiController extends RestController {
      ${ANSWER}
      protected override readonly supportedMediaTypes = ['application/json'];
      listAction() { return this.answer(); }
      showAction(resource: string) { return this.answer(); }
      updateAction(resource: string) { return this.answer(); }
      protected deleteAction() { return this.answer(); }
    }`,
};

const { kernel, send } = await bootSite(files, {}, routes);
after(() => kernel.shutdown());

const PATHS = ['/', '/only-put', '/fixed', '/fixed/x', '/api', '/api/3/', '/open', '/bare/api', '/bare/feed']
  .concat(['/bare/none', '/PAGE/List', '/page/show', '/page/hidden', '/page/index.json', '/page/index.nonsense'])
  .concat(['/feed/index.xml', '/feed/index.txt', '/api/index/x/y', '/page/%E0%A4']);
const QUERIES = ['', '?@format=nonsense', '?%40format=XML', '?@format[]=json', '?@controller=Page&@action=list'].concat(
  ['?page=12', '?resource=1', '?resource[]=1', '?__method=put', '?__method=GET'],
);
const VARIANTS = [
  ['GET', '*/*'],
  ['GET', 'application/xml'],
  ['HEAD', 'image/png'],
  ['POST', '*/*'],
  ['PUT', '*/*'],
  ['DELETE', 'application/json'],
] as const;

test('explain names the status, action and format that the server answers with', async () => {
  const statuses = new Set<number>();
  for (const uri of PATHS.flatMap((path) => QUERIES.map((query) => path + query))) {
    for (const [method, accept] of VARIANTS) {
      const label = `${method} ${uri} for ${accept}`;
      const response = await send(uri, { method, headers: { accept } });
      const request = new HttpRequest({ method, uri, headers: { accept } });
      const { obstacle, action } = await runInExecution(() => explainRequest(kernel, request));
      statuses.add(response.status);
      // The arguments of an unsafe request may be in its body, of which explain knows nothing.
      if (!request.isSafe && action && response.status === 400) continue;
      assert.equal(obstacle?.status ?? 200, response.status, label);
      const explained = obstacle ? null : `${action!.methodName} ${action!.format}`;
      assert.equal(explained, response.headers.get('x-served'), label);
    }
  }
  assert.deepEqual([...statuses].sort(), [200, 400, 404, 405, 406]);
});
