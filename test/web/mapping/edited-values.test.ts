import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { createSite } from '../../support/web.ts';

const FIELDS = `address.street address.place.latitude fee.amount options.color stops.1.street texts.de
  extra.count extra.inner.a weight price`.split(/\s+/);

const rootPath = createSite({
  'Classes/Shop.ts': `
    import { column, entity, transient, valueObject, version, type Integer } from 'millrace';
    @valueObject() export class Place { latitude = 0; longitude = 0; }
    @valueObject() export class Address {
      street = '';
      city = '';
      place = new Place();
      private visits: Integer = 0;
      @transient() label = '';
      visit() { this.visits++; return this; }
    }
    @valueObject() export class Fee {
      readonly text: string;
      constructor(readonly amount: Integer, readonly currency: string) {
        this.text = amount + ' ' + currency;
        Object.freeze(this);
      }
    }
    const address = (street: string) =>
      Object.assign(new Address().visit(), { street, city: 'Kiel', place: Object.assign(new Place(), { longitude: 10 }) });
    @entity() export class Shop {
      @version() version: Integer = 0;
      address: Address = address('Main');
      fee: Fee = new Fee(5, 'EUR');
      options: { size: number; color: string; note?: string } = { size: 2, color: 'red', note: 'new' };
      stops: Address[] = ['A', 'B', 'C'].map(address);
      texts: Record<string, string> = { en: 'Hello', de: 'Hallo' };
      extra: Record<string, unknown> = { inner: { b: [1], a: true }, count: 5, other: 1 };
      weight = 0.5;
      @column({ type: 'decimal', precision: 9, scale: 3 }) price = 0;
      ratio = 0;
      @column({ type: 'json' }) floors: Map<number, string> = new Map([[1, 'Shoes'], [2, 'Hats']]);
      sizes: string[] = ['2', '1'];
      colors: string[] = ['red', 'blue'];
      opened = new Date(1e12);
      shown = 1.234;
    }`,
  'Classes/Controller/ShopController.ts': `
    import { ActionController, PersistenceManager } from 'millrace';
    import { Shop } from '../Shop.ts';
    export class ShopController extends ActionController {
      constructor(private readonly persistence: PersistenceManager) { super(); }
      initializePatchAction() {
        this.mapping('shop').allowModification().allowProperties('address.street', 'options.color', 'options.size', 'options.note');
      }
      addAction() { const shop = new Shop(); this.persistence.add(shop); return this.persistence.identifierOf(shop)!; }
      editAction(shop: Shop) { this.view.assign('shop', shop); }
      updateAction(shop: Shop) { this.persistence.update(shop); return 'saved'; }
      patchAction(shop: Shop) { return this.updateAction(shop); }
      showAction(shop: Shop) { return JSON.stringify(shop); }
    }`,
  'Resources/Private/Templates/Shop/Edit.html': `<f:form action="update" objectName="shop" object="{shop}">
    ${FIELDS.map((path) => `<f:form.textfield property="${path}" />`).join('')}
    <f:form.textfield property="ratio" type="number" /><f:form.textfield property="shown" />
    <f:for each="{0: 1, 1: 2, 2: 3}" as="size"><f:form.checkbox property="sizes" value="{size}" /></f:for>
    <f:form.select property="colors" multiple="multiple" options="{blue: 'Blue', red: 'Red'}" />
    <f:form.textfield property="opened" value="{shop.opened -> f:format.date(format: 'd.m.Y')}" />
    <f:form.textfield property="floors.2" value="Hats" />
    <f:validation.results><f:for each="{validationResults.flattenedErrors}" as="errors">{errors.0}</f:for></f:validation.results>
  </f:form>`,
});
const application = await TestApplication.boot({
  rootPath,
  settings: { Neos: { Flow: { i18n: { defaultLocale: 'de' } } } },
});
after(() => application.shutdown());

async function newShop() {
  const browser = application.browser();
  const identifier = (await browser.open('/shop/add', { method: 'POST' })).body;
  const stored = async () => JSON.parse((await browser.open(`/shop/show?shop=${identifier}`)).body);
  const save = async (values: Record<string, string>) =>
    (await browser.open(`/shop/edit?shop=${identifier}`)).submit('form', values);
  return { browser, identifier, stored, save, before: await stored() };
}

test('a form that shows parts of values changes nothing while it is untouched', async () => {
  const { save, stored, before } = await newShop();
  assert.equal((await save({})).body, 'saved');
  assert.deepEqual(await stored(), before);
});

test('a form that edits a part of a value keeps the rest', async () => {
  const { save, stored, before: expected } = await newShop();
  const page = await save({
    'shop[address][street]': 'Side',
    'shop[address][place][latitude]': '54',
    'shop[fee][amount]': '6',
    'shop[options][color]': 'blue',
    'shop[stops][1][street]': 'D',
    'shop[texts][de]': 'Moin',
    'shop[extra][inner][a]': 'x',
  });
  assert.equal(page.body, 'saved');
  expected.version++;
  expected.address.street = 'Side';
  expected.address.place.latitude = 54;
  expected.fee = { amount: 6, currency: 'EUR', text: '6 EUR' };
  expected.options.color = 'blue';
  expected.stops[1].street = 'D';
  expected.texts.de = 'Moin';
  expected.extra.inner.a = 'x';
  assert.deepEqual(await stored(), expected);
});

test('JSON gives a value whole, but takes nothing away that it may not write', async () => {
  const { browser, identifier, stored, before } = await newShop();
  const shop = { __identity: identifier, address: { street: 'Side' }, options: { color: 'blue', size: 3 } };
  const headers = { 'content-type': 'application/json' };
  await browser.open('/shop/patch', { method: 'POST', headers, body: JSON.stringify({ shop }) });
  const { address, options } = await stored();
  assert.deepEqual([address, options], [{ ...before.address, street: 'Side' }, shop.options]);
});

test('1.234 in a German text field is not taken for a fraction', async () => {
  const { save, stored } = await newShop();
  for (const name of ['shop[weight]', 'shop[price]']) {
    const page = await save({ [name]: '1.234' });
    assert.equal(page.status, 400);
    assert.match(page.body, /1234 oder 1,234/);
  }
  await save({ 'shop[weight]': '1,234', 'shop[price]': '1,234', 'shop[ratio]': '1.234', 'shop[shown]': '1.235' });
  const { weight, price, ratio, shown } = await stored();
  assert.deepEqual([weight, price, ratio, shown], [1.234, 1.234, 1.234, 1.235]);
});
