import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { bootSite, type Site } from '../../support/web.ts';

const controllerWith = (members: string): string => `import { ActionController, route } from 'millrace';
  export class PageController extends ActionController { ${members} }`;

const FILES = {
  'Classes/Controller/PageController.ts': controllerWith(`
    @route('notes/{note}', { httpMethods: ['GET'] }) @route('n/{note}', { httpMethods: ['DELETE'] })
    showAction(note: string) { return this.uriBuilder.uriFor('show', { note }); }
    @route('notes/{note}', { httpMethods: ['PUT'] })
    updateAction() { return 'updated'; }
    shopAction() { return this.request.arguments.shop; }
    linkAction(shop: string) { return this.uriBuilder.uriFor('shop', { shop }); }
    baseAction() {}
    @route('feed', { defaults: { '@format': 'gemini' } })
    feedAction() { return this.request.format; }
    filesAction() {}`),
  'Classes/ShopPart.ts': `import { DynamicRoutePart, type RoutePartContext } from 'millrace';
    export class ShopPart extends DynamicRoutePart {
      async matchValue(text: string, context: RoutePartContext) { return text === 'closed' ? undefined : { text, ...context }; }
      async resolveValue(value: unknown) {
        return value === 'far' ? { path: 'far away', scheme: 'https', host: 'far.example', port: 8443 } : String(value);
      }
    }`,
  'Classes/Tenant.ts': `export class Tenant {
    process(request, next) { request.routeParameters.tenant = request.hostname; return next(request); }
  }`,
  'Configuration/Settings.yaml': String.raw`Neos: { Flow: { http: { middlewares: {
    tenant: { position: before routing, middleware: Acme\Site\Tenant } } } } }`,
  'Resources/Private/Templates/Page/Base.html': '<f:base />',
  'Resources/Public/Logo.svg': '<svg/>',
  'Resources/Public/Logo.de.svg': '<svg/>',
  'Resources/Private/Templates/Page/Files.html':
    "{f:uri.resource(path: 'Logo.svg')} {f:uri.resource(path: 'Logo.svg', localize: false)}",
};

const ROUTES = String.raw`
- providerFactory: Neos\Flow\Mvc\Routing\AttributeRoutesProviderFactory
  providerOptions: { classNames: ['Acme\Site\Controller\*'] }
- uriPattern: 'shops/{shop}.html'
  defaults: { '@package': Acme.Site, '@controller': Page, '@action': shop, shop: main }
  routeParts: { shop: { handler: Acme\Site\ShopPart, options: { depth: 2 } } }`;

describe('routing in an application', () => {
  let site: Site;
  const text = async (path: string, method = 'GET') => (await site.send(path, { method })).text();

  before(async () => (site = await bootSite(FILES, {}, ROUTES)));
  after(() => site.kernel.shutdown());

  it('matches and builds the routes of decorators, where Routes.yaml places them', async () => {
    assert.equal(await text('/notes/a%20b'), '/notes/a%20b');
    assert.equal(await text('/notes/a', 'PUT'), 'updated');
    assert.equal(await text('/n/a', 'DELETE'), '/notes/a');
  });

  it("knows a format that a decorator's route names", async () => {
    assert.equal(await text('/feed'), 'gemini');
  });

  it('gives a handler its part and the route parameters, and waits for it', async () => {
    assert.deepEqual(JSON.parse(await text('/shops/north.html')), {
      text: 'north',
      name: 'shop',
      options: { depth: 2 },
      defaultValue: 'main',
      splitString: '.html',
      toLowerCase: true,
      parameters: { tenant: 'localhost' },
    });
    assert.equal((await site.send('/shops/closed.html')).status, 404);
  });

  it('lets a handler constrain scheme, host and port', async () => {
    assert.equal(await text('/page/link?shop=near'), '/shops/near.html');
    assert.equal(await text('/page/link?shop=far'), 'https://far.example:8443/shops/far%20away.html');
  });
});

describe('a wrong method', () => {
  it('gets 405 with the methods of all routes that match', async (t) => {
    const actions = `@route('a/b/c', { httpMethods: ['GET'] }) @route('a/b/{c}', { httpMethods: ['PUT'] }) aAction() { return ''; }`;
    const site = await bootSite({ 'Classes/Controller/PageController.ts': controllerWith(actions) });
    t.after(() => site.kernel.shutdown());
    const response = await site.send('/a/b/c', { method: 'POST' });
    assert.deepEqual([response.status, response.headers.get('allow')], [405, 'GET, HEAD, PUT']);
    assert.equal((await site.send('/a/b/c', { method: 'HEAD' })).status, 200);
  });
});

describe('a base URI with a sub-directory', () => {
  it('is matched, built and written by f:base', async (t) => {
    const http = { baseUri: 'http://localhost/site/' };
    const site = await bootSite(FILES, { settings: { Neos: { Flow: { http } } } }, ROUTES);
    t.after(() => site.kernel.shutdown());
    assert.equal(await (await site.send('/site/notes/a')).text(), '/site/notes/a');
    assert.equal(await (await site.send('/site/page/base')).text(), '<base href="http://localhost/site/" />');
  });
});

describe('f:uri.resource', () => {
  for (const context of ['Development', 'Production']) {
    it(`prefers the variant for the locale of each request in ${context}`, async (t) => {
      const i18n = { availableLocales: ['en', 'de'], detection: { acceptLanguage: true } };
      const site = await bootSite(FILES, { context, settings: { Neos: { Flow: { i18n } } } });
      t.after(() => site.kernel.shutdown());
      const folder = 'http://localhost/_Resources/Static/Packages/Acme.Site';
      for (const [language, file] of Object.entries({ de: 'Logo.de.svg', en: 'Logo.svg' })) {
        const response = await site.send('/page/files', { headers: { 'accept-language': language } });
        assert.equal(await response.text(), `${folder}/${file} ${folder}/Logo.svg`);
      }
    });
  }

  it('links a stored resource', async (t) => {
    const site = await bootSite({
      'Classes/Controller/PageController.ts': `import { ActionController, ResourceManager } from 'millrace';
        export class PageController extends ActionController {
          constructor(private readonly resources: ResourceManager) { super(); }
          async storeAction() { this.view.assign('file', await this.resources.importResourceFromContent('Hello', 'a b.txt')); }
        }`,
      'Resources/Private/Templates/Page/Store.html': '{f:uri.resource(resource: file)}',
    });
    t.after(() => site.kernel.shutdown());
    const uri = await (await site.send('/page/store', { method: 'POST' })).text();
    assert.equal(await (await site.send(new URL(uri).pathname)).text(), 'Hello');
  });
});

describe('a mistake in a route stops the boot and names its place', () => {
  const mistakes = [
    ['ROUTE_PATTERN_INVALID', "uriPattern: 'a/{b'"],
    ['ROUTE_PATTERN_INVALID', "uriPattern: '{a}{b}'"],
    ['ROUTE_INVALID', "uriPattern: 'a(/{b})'"],
    ['ROUTE_INVALID', "{ uriPattern: '{a}', routeParts: { a: { objectType: Acme\\Site\\Tenant } } }"],
    ['ROUTE_HANDLER_INVALID', "{ uriPattern: '{a}', routeParts: { a: { handler: Acme\\Site\\Tenant } } }"],
    ['ROUTE_HANDLER_INVALID', "{ uriPattern: '{a}', routeParts: { a: { handler: Acme\\Site\\Missing } } }"],
  ];
  for (const [code, entry] of mistakes) {
    it(entry, () => assert.rejects(bootSite(FILES, {}, `\n- ${entry}`), { code, file: /Routes\.yaml$/, line: 2 }));
  }

  it('a @route that is not on an action', () => {
    const files = { 'Classes/Controller/PageController.ts': controllerWith("@route('a') show() {}") };
    return assert.rejects(bootSite(files), { code: 'ROUTE_INVALID', file: /PageController\.ts$/, line: 2 });
  });
});

describe('a link into a subpackage', () => {
  const files = {
    'Classes/Controller/PageController.ts': controllerWith(
      "indexAction() { return this.uriBuilder.uriFor('index', {}, 'Page', 'Acme.Site', 'Admin'); }",
    ),
    'Classes/Admin/Controller/PageController.ts': controllerWith("indexAction() { return 'admin'; }"),
  };

  it('is not built by a route that would lead elsewhere', async (context) => {
    const { kernel, send } = await bootSite(files);
    context.after(() => kernel.shutdown());
    const { code, hint } = await (await send('/page/index.json')).json();
    assert.equal(code, 'ROUTE_NOT_RESOLVED');
    assert.match(hint, /does not lead into a subpackage/);
  });

  it('leads there by a route that leaves the package open', async (context) => {
    const { kernel, send } = await bootSite(files, {}, "- { uriPattern: 'any', appendExceedingArguments: true }");
    context.after(() => kernel.shutdown());
    const uri = await (await send('/page/index')).text();
    assert.equal(await (await send(uri)).text(), 'admin');
  });
});

it("Flow's DynamicRoutePart as a handler gives an ordinary part", async (context) => {
  const routes = String.raw`
- uriPattern: 'plain/{word}'
  defaults: { '@package': Acme.Site, '@controller': Page, '@action': word }
  routeParts: { word: { handler: Neos\Flow\Mvc\Routing\DynamicRoutePart } }`;
  const action = "wordAction(word: string) { return this.uriBuilder.uriFor('word', { word: word + 's' }); }";
  const { kernel, send } = await bootSite(
    { 'Classes/Controller/PageController.ts': controllerWith(action) },
    {},
    routes,
  );
  context.after(() => kernel.shutdown());
  assert.equal(await (await send('/plain/green%20tea')).text(), '/plain/green%20teas');
});
