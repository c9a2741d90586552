import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { parse } from 'node-html-parser';
import { launchChromium, skipWithoutChromium } from '../../support/browser.ts';
import { statementsOf } from '../../support/domain.ts';
import { bootSite, type Site } from '../../support/web.ts';

const DEFAULT_ID = '--neos-fluidadaptor-viewhelpers-widget-paginateviewhelper';
const TEMPLATES = 'Resources/Private/Templates';
const ACTIONS = ['list', 'routed', 'flow', 'two', 'themed', 'search', 'stray'];

const paginate = (attributes: string): string =>
  `<f:widget.paginate as="page" ${attributes}><f:for each="{page}" as="item"><p>{item.name}</p></f:for></f:widget.paginate>`;
const routeTo = (action: string, uriPattern: string, defaults = ''): string => `
- uriPattern: '${uriPattern}'
  defaults: { '@package': Acme.Site, '@controller': Item, '@action': ${action}, ${defaults} }`;

const ROUTES = [
  routeTo('list', 'items'),
  routeTo('routed', 'routed'),
  routeTo('routed', 'routed/page/{--items.currentPage}'),
  routeTo('flow', 'flow'),
  routeTo('flow', `flow/{${DEFAULT_ID}.currentPage}`, `'${DEFAULT_ID}': { '@package': '', '@action': index }`),
].join('');

const FILES = {
  'Classes/Domain/Model/Item.ts': `import { entity } from 'millrace';
    @entity() export class Item { constructor(public name: string) {} }`,
  'Classes/Domain/Repository/ItemRepository.ts': `import { Repository } from 'millrace';
    import type { Item } from '../Model/Item.ts';
    export class ItemRepository extends Repository<Item> {}`,
  'Classes/Controller/ItemController.ts': `import { ActionController } from 'millrace';
    import { Item } from '../Domain/Model/Item.ts';
    import type { ItemRepository } from '../Domain/Repository/ItemRepository.ts';
    export class ItemController extends ActionController {
      constructor(private readonly items: ItemRepository) { super(); }
      fillAction() {
        for (let number = 10; number < 35; number++) this.items.add(new Item('Item ' + number));
        this.items.add(new Item('Z <b>100%</b>'));
        return 'filled';
      }
      ${ACTIONS.map((action) => `${action}Action() { this.#assign(); }`).join('\n')}
      #assign() {
        this.view.assign('items', this.items.createQuery().setOrderings({ name: 'ASC' }).execute());
        this.view.assign('letters', [...'abcde'].map((name) => ({ name })));
      }
    }`,
  [`${TEMPLATES}/Item/List.html`]: paginate('objects="{items}"'),
  [`${TEMPLATES}/Item/Flow.html`]: paginate('objects="{items}"'),
  [`${TEMPLATES}/Item/Routed.html`]: paginate('objects="{items}" widgetId="items"'),
  [`${TEMPLATES}/Item/Themed.html`]: paginate('objects="{letters}" widgetId="a" configuration="{itemsPerPage: 2}"'),
  [`${TEMPLATES}/Item/Two.html`]:
    paginate('objects="{letters}" widgetId="a" configuration="{itemsPerPage: 2, insertAbove: 1, insertBelow: 0}"') +
    paginate('objects="{letters}" widgetId="b" configuration="{itemsPerPage: 4}"') +
    paginate('objects="{missing}" widgetId="c"'),
  [`${TEMPLATES}/Item/Search.html`]: `<input id="name"><input id="letter">
    <f:widget.autocomplete for="name" objects="{items}" searchProperty="name" configuration="{limit: 3}" />
    <f:widget.autocomplete for="letter" objects="{letters}" searchProperty="name" />`,
  [`${TEMPLATES}/Item/Stray.html`]: '<f:widget.link>next</f:widget.link>',
  'Resources/Private/Theme/ViewHelpers/Widget/Paginate/Index.html': `<f:renderChildren arguments="{contentArguments}" />
    <f:widget.link action="index" arguments="{currentPage: pagination.nextPage}" section="top" class="more">more</f:widget.link>`,
  'Configuration/Views.yaml': String.raw`
- options:
    templateRootPaths: ['resource://Acme.Site/Private/Templates']
- requestFilter: 'mainRequest.isAction("themed") && isPackage("Neos.FluidAdaptor") && isSubPackage("ViewHelpers\Widget")'
  options:
    templateRootPaths: ['resource://Acme.Site/Private/Theme']
`,
};

let site: Site;

before(async () => {
  site = await bootSite(FILES, {}, ROUTES);
  assert.equal(await (await site.send('/item/fill', { method: 'POST' })).text(), 'filled');
});
after(() => site.kernel.shutdown());

async function visit(path: string, init?: RequestInit) {
  const response = await site.send(path, init);
  const html = await response.text();
  assert.equal(response.status, 200, html);
  const page = parse(html);
  const texts = (selector: string) => page.querySelectorAll(selector).map((element) => element.text);
  const links = (selector: string) =>
    page
      .querySelectorAll(selector)
      .map((link) => decodeURI(link.getAttribute('href')!).replace('http://localhost', ''));
  return { html, page, texts, links };
}

describe('f:widget.paginate', () => {
  it('reads one page and a count from the database', async () => {
    let shown;
    const statements = await statementsOf(async () => (shown = await visit(`/items?${DEFAULT_ID}[currentPage]=2`)));
    assert.deepEqual([shown.texts('p').length, shown.texts('p')[0]], [10, 'Item 20']);
    assert.deepEqual(shown.texts('li'), ['previous', '1', '2', '3', 'next']);
    assert.deepEqual(
      statements.map((sql) => /COUNT|LIMIT/.exec(sql)?.[0]),
      ['COUNT', 'LIMIT'],
    );
  });

  it('links on a route that has no place for it, and keeps the query string', async () => {
    const { links } = await visit(`/items?q=a&${DEFAULT_ID}[currentPage]=2`);
    assert.deepEqual(links('.previous a, .next a'), ['/items?q=a', `/items?q=a&${DEFAULT_ID}[currentPage]=3`]);
  });

  it('uses a route for its pages, whatever else the client sends', async () => {
    const { links } = await visit('/routed/page/2?utm=x');
    assert.deepEqual(links('.previous a, .next a'), ['/routed?utm=x', '/routed/page/3?utm=x']);
  });

  it('uses a route that was written for Flow', async () => {
    assert.deepEqual((await visit('/flow/2')).links('.previous a, .next a'), ['/flow', '/flow/3']);
  });

  it('keeps what was posted out of its links', async () => {
    const { links } = await visit('/routed', { method: 'POST', body: new URLSearchParams({ password: 'secret' }) });
    assert.deepEqual(links('.next a'), ['/routed/page/2']);
  });

  it('shows the nearest page for one that does not exist', async () => {
    const cases = { '=99': '3', '=1e99': '3', '=-1': '1', '=x': '1', '[a]=2': '1', '=2&--items[@action]=other': '2' };
    for (const [sent, current] of Object.entries(cases)) {
      assert.deepEqual((await visit(`/routed?--items[currentPage]${sent}`)).texts('.current'), [current], sent);
    }
  });

  it('escapes its content once', async () => {
    assert.match((await visit('/routed/page/3')).html, /<p>Z &lt;b&gt;100%&lt;\/b&gt;<\/p>/);
  });

  it('pages arrays, and leaves the other widgets on their pages', async () => {
    const { texts, links } = await visit('/item/two?--a[currentPage]=2&--b[currentPage]=2');
    assert.deepEqual(texts('p, .current'), ['2', 'c', 'd', 'e', '2']);
    assert.deepEqual(links('.previous a'), ['/item/two?--b[currentPage]=2', '/item/two?--a[currentPage]=2']);
  });

  it('takes its template from Views.yaml', async () => {
    const { texts, links } = await visit('/item/themed');
    assert.deepEqual([texts('p'), links('a')], [['a', 'b'], ['/item/themed?--a[currentPage]=2#top']]);
  });

  it('says that its links work only in a widget', async () => {
    assert.match(await (await site.send('/item/stray')).text(), /f:widget.link works only in the template of a widget/);
  });
});

describe('f:widget.autocomplete', () => {
  async function suggestions(field: string, term: string): Promise<string[]> {
    const { page } = await visit('/item/search');
    const source = page.querySelector(`[data-autocomplete-for=${field}]`)!.getAttribute('data-source');
    const response = await site.server.fetch(new Request(`${source}&term=${encodeURIComponent(term)}`));
    return (await response.json()).map(({ value }) => value);
  }

  it('searches in the database, without regard to case and up to its limit', async () => {
    assert.deepEqual(await suggestions('name', 'TEM 2'), ['Item 20', 'Item 21', 'Item 22']);
  });

  it('takes wildcards for text', async () => {
    assert.deepEqual(await suggestions('name', '%'), ['Z <b>100%</b>']);
    assert.deepEqual(await suggestions('name', '_'), []);
  });

  it('searches an array', async () => {
    assert.deepEqual(await suggestions('letter', 'C'), ['c']);
  });

  it('refuses an unknown widget and a term that is no text', async () => {
    assert.equal((await site.send('/item/search?__widgetId=other')).status, 404);
    assert.equal((await site.send('/item/search?__widgetId=name&term[]=a')).status, 400);
  });

  it('suggests while one types in a browser', { skip: skipWithoutChromium }, async (t) => {
    const { port } = await site.server.listen({ port: 0 });
    const browser = await launchChromium();
    t.after(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${port}/item/search`);
    await page.fill('#name', '100');
    await page.waitForSelector('option', { state: 'attached' });
    assert.deepEqual(await page.$eval('#name', (field) => [...field.list.options].map(({ text }) => text)), [
      'Z <b>100%</b>',
    ]);
  });
});
