import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { addAccount, bootSecured, logIn, securedProject } from '../../support/security.ts';
import { createSite } from '../../support/web.ts';

const templates = {
  Nested: `<f:form actionUri="/a" name="outer" fieldNamePrefix="p"><f:form.textfield property="before" />
    <f:form actionUri="/b" name="inner"><f:form.textfield property="within" /></f:form>
    <f:form.textfield property="after" /></f:form><f:form.textfield name="outside" />`,
  Escaped: `<f:form actionUri="/a" objectName="{text}" fieldNamePrefix="{text}" enctype="multipart/form-data">
    <f:form.checkbox property="{text}" value="{text}" /><f:form.upload name="{text}" collection="{text}" /></f:form>`,
  Single: `<f:form.select name="a" options="{x: 'X'}" multiple="false" /><f:form.select name="b" options="{x: 'X'}" multiple="{false}" />
    <f:form.checkbox name="c" value="1" multiple="false" /><f:form.upload name="d" multiple="false" />`,
  Translated: `<f:form.select name="a" options="{s: 'small', l: 'large'}" translate="{prefix: 'size.'}" />
    <f:form.select name="b" options="{s: 'Tiny'}" translate="{by: 'label', locale: 'de'}" />`,
  Search: `<f:form action="find" method="get" arguments="{page: 2}"><f:form.textfield name="words[]" />
    <f:form.textfield name="words[]" /><f:form.select name="sizes" options="{s: 'S', l: 'L'}" multiple="true" value="{0: 's'}" /></f:form>`,
  First: '<f:form action="second" objectName="trip"><f:form.textfield property="from" /></f:form>',
  Second: `<h1>{trip.from}</h1><f:form action="book" objectName="trip" object="{trip}">
    <f:form.hidden property="from" /><f:form.textfield property="seats" /></f:form>
    <f:validation.results for="trip.seats" as="result"><f:for each="{result.errors}" as="error">
      <p>{error -> f:translate(id: error.code, arguments: error.arguments, package: 'Neos.Flow', source: 'ValidationErrors', locale: 'de')}</p>
    </f:for></f:validation.results>`,
};

const rootPath = createSite({
  ...Object.fromEntries(
    Object.entries(templates).map(([name, html]) => [`Resources/Private/Templates/Page/${name}.html`, html]),
  ),
  'Resources/Private/Translations/de/Main.xlf': `<xliff version="1.2"><file source-language="en" target-language="de"><body>
    <trans-unit id="size.s"><source>Tiny</source><target>Winzig</target></trans-unit></body></file></xliff>`,
  'Resources/Private/Translations/en/Main.xlf': `<xliff version="1.2"><file source-language="en"><body>
    <trans-unit id="size.s"><source>Tiny</source></trans-unit></body></file></xliff>`,
  'Classes/Controller/PageController.ts': `
    import { ActionController, Dispatcher, validate, type Integer } from 'millrace';
    interface Trip { from: string; seats?: Integer }
    export class PageController extends ActionController {
      constructor(private readonly dispatcher: Dispatcher) { super(); }
      nestedAction() {}
      escapedAction(text: string) { this.view.assign('text', text); }
      singleAction() {}
      translatedAction() {}
      searchAction() {}
      @validate('words', 'Collection', { elementValidator: 'Alphanumeric' })
      findAction(words: string[], sizes: string[], page: Integer) { return { words, sizes, page }; }
      firstAction() {}
      secondAction(trip: Trip) { this.view.assign('trip', trip); }
      bookAction(trip: Trip) { return JSON.stringify(trip); }
      async hostAction() {
        const request = this.request.createSubRequest('--trip', { packageKey: 'Acme.Site', controllerName: 'Page', actionName: 'first' });
        return '<main>' + (await this.dispatcher.dispatch(request)).body + '</main>';
      }
    }`,
});
const application = await TestApplication.boot({ rootPath });
after(() => application.shutdown());
const open = (target: string) => application.browser().open(`/page/${target}`);

test('nested forms keep their names and prefixes apart', async () => {
  const names = (await open('nested')).attributes('[type=text]', 'name');
  assert.deepEqual(names, ['p[outer][before]', 'inner[within]', 'p[outer][after]', 'outside']);
});

test('names and prefixes are escaped as values are', async () => {
  const text = `"'><b>`;
  const page = await open(`escaped?text=${encodeURIComponent(text)}`);
  assert.doesNotMatch(page.body, /<b>/);
  assert.deepEqual(page.attributes('[type=checkbox]', 'name'), [`${text}[${text}][${text}]`]);
});

test('multiple="false" means false', async () => {
  const page = await open('single');
  assert.deepEqual(page.attributes('[name]', 'name'), ['a', 'b', 'c', 'd']);
  assert.doesNotMatch(page.body, /multiple/);
});

test("only a logged-in visitor's POST forms for this site carry the CSRF token", async (context) => {
  const secured = await bootSecured(
    securedProject({
      'Classes/Controller/PayController.ts': `import { ActionController } from 'millrace';
      export class PayController extends ActionController { indexAction() {} }`,
      'Resources/Private/Templates/Pay/Index.html': `<f:form id="own" action="index" /><f:form id="path" actionUri="/pay" />
      <f:form id="get" action="index" method="get" /><f:form id="foreign" actionUri="//pay.example/" />`,
    }),
  );
  context.after(() => secured.shutdown());
  await addAccount(secured, 'ann', []);
  const browser = secured.browser();
  assert.deepEqual((await browser.open('/pay/index')).attributes('[name=__csrfToken]', 'value'), []);
  await logIn(browser, 'ann');
  const page = await browser.open('/pay/index');
  const hasToken = (id) => page.attributes(`#${id} [name=__csrfToken]`, 'value').length > 0;
  assert.deepEqual(['own', 'path', 'get', 'foreign'].filter(hasToken), ['own', 'path']);
});

test('the labels of options are translated by id or by label', async () => {
  assert.deepEqual((await open('translated')).texts('option'), ['Tiny', 'large', 'Winzig']);
});

test("a GET form keeps its action's arguments, and each field of a list its own value and error", async () => {
  const form = await open('search');
  const sent = await form.submit('form', { words: 'tea' });
  assert.deepEqual(sent.json(), { words: ['tea', 'tea'], sizes: ['s'], page: 2 });

  sent.url.searchParams.delete('words[]');
  sent.url.searchParams.delete('sizes[]');
  const failed = await application.browser().open(`${sent.url}&words[]=tea&words[]=?`);
  assert.deepEqual(failed.attributes('[type=text]', 'value'), ['tea', '?']);
  assert.deepEqual(failed.attributes('.f3-form-error', 'value'), ['?']);
  assert.deepEqual(failed.texts('[selected]'), []);
});

for (const [where, target, nameOf] of [
  ['a page', 'first', (name) => `trip[${name}]`],
  ['a sub-request', 'host', (name) => `--trip[trip][${name}]`],
] as const) {
  test(`in ${where}, the second step of a wizard comes back with what the first has sent`, async () => {
    const second = await (await open(target)).submit('form', { [nameOf('from')]: 'Ulm' });
    const failed = await second.submit('form', { [nameOf('seats')]: 'two' });
    assert.deepEqual([failed.texts('h1'), failed.attributes('.f3-form-error', 'value')], [['Ulm'], ['two']]);
    assert.deepEqual(failed.texts('p'), ['Geben Sie eine ganze Zahl ein.']);
    assert.match((await failed.submit('form', { [nameOf('seats')]: 2 })).body, /\{"from":"Ulm","seats":2\}/);
  });
}
