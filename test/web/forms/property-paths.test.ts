import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { PersistenceManager } from '../../../src/index.ts';
import { createSite } from '../../support/web.ts';

const FIELDS = {
  step: '<f:form.textfield property="customer.email" />',
  hidden: '<f:form.hidden property="customer" /><f:form.textfield property="customer.email" />',
  given: '<f:form.hidden name="order[customer]" value="{given}" />',
  empty: '<f:form.hidden name="order[payer][__identity]" value="" /><f:form.textfield name="order[payer][email]" />',
  choice: '<f:form.select property="customer" options="{offered}" /><f:form.textfield property="customer.email" />',
  options:
    '<f:form.select name="order[payer][__identity]" options="{offered}" /><f:form.textfield name="order[payer][email]" />',
  item: '<f:form.textfield property="lines.0.text" /><f:form.textfield property="lines.2.text" />',
};

const rootPath = createSite({
  'Classes/Domain/Model/Order.ts': `import { Collection, entity, manyToMany } from 'millrace';
    @entity() export class Customer { constructor(public email: string) {} }
    @entity() export class Line { constructor(public text: string) {} }
    @entity() export class Order {
      customer: Customer | null = null;
      payer: Customer | null = null;
      @manyToMany({ orderBy: { text: 'ASC' } }) lines = new Collection<Line>(this);
    }`,
  'Classes/Controller/OrderController.ts': `import { ActionController, PersistenceManager, type Integer } from 'millrace';
    import { Customer, Line, Order } from '../Domain/Model/Order.ts';
    export class OrderController extends ActionController {
      constructor(private readonly persistence: PersistenceManager) { super(); }
      addAction(name: string, count: Integer = 2) {
        const order = Object.assign(new Order(), { customer: new Customer(name) });
        const lines = Array.from({ length: count }, (_, index) => new Line(name + index));
        order.lines.add(...lines);
        this.persistence.add(order);
        return [order, order.customer, ...lines].map((entity) => this.persistence.identifierOf(entity));
      }
      editAction(order: Order, given: Customer) { this.view.assign('order', order).assign('given', given).assign('offered', [given]); }
      tickAction(order: Order) { this.view.assign('order', order); }
      protected initializeApiAction() { this.mapping('order').allowModification().allowProperties('customer.email', 'lines.*.text'); }
      apiAction(order: Order) { return this.updateAction(order); }
      protected initializeNestedAction() {
        this.mapping('order').allowCreation().allowModification().allowProperties('customer.email', 'lines.*.text');
        for (const path of ['customer', 'lines.*']) this.mapping('order').forProperty(path).allowModification();
      }
      nestedAction(order: Order) { return this.updateAction(order); }
      protected initializeFreeAction() { this.mapping('order').allowProperties('customer', 'lines'); }
      freeAction(order: Order) { return this.updateAction(order); }
      moveAction(order: Order, customer: Customer) { this.persistence.update(Object.assign(order, { customer })); return ''; }
      async updateAction(order: Order) {
        return [order.customer?.email, order.payer?.email, ...(await order.lines).map(({ text }) => text)].join();
      }
    }`,
  'Resources/Private/Templates/Order/Edit.html': Object.entries(FIELDS)
    .map(
      ([id, fields]) =>
        `<f:form id="${id}" action="update" additionalActions="free" objectName="order" object="{order}">${fields}</f:form>`,
    )
    .join(''),
  'Resources/Private/Templates/Order/Tick.html': `<f:form action="update" objectName="order" object="{order}">
    <f:for each="{order.lines}" as="line"><f:form.checkbox property="lines" value="{line}" /></f:for></f:form>`,
});
const application = await TestApplication.boot({ rootPath });
after(() => application.shutdown());
const browser = application.browser();

async function post(path, fields) {
  const headers = { accept: 'application/json' };
  const answer = await browser.open(`/order/${path}`, { method: 'POST', body: new URLSearchParams(fields), headers });
  return answer.status === 200 ? answer.body : answer.json().message;
}
const add = async (name, count = 2) => JSON.parse(await post('add', { name, count }));
const [order, customer, line] = await add('own');
const [, stranger, strangeLine] = await add('other');
const [, given] = await add('given');
const page = await browser.open(`/order/edit?order=${order}&given=${given}`);

/** Sends a form's hidden fields with others. One that is undefined is left out. */
function send(id, fields, action = 'update') {
  const [names, values] = ['name', 'value'].map((name) => page.attributes(`#${id} [type=hidden]`, name));
  const all = { ...Object.fromEntries(names.map((name, index) => [name, values[index]])), ...fields };
  return post(
    action,
    Object.entries(all).filter(([, value]) => value !== undefined),
  );
}
const IDENTITY = 'order[customer][__identity]';
const NOT_REPLACED = /may not be replaced/;

describe('a step in the path of a field', () => {
  it('lets its entity be edited, and not be replaced or removed', async () => {
    assert.equal(await send('step', { 'order[customer][email]': 'new' }), 'new,,own0,own1');
    for (const id of ['step', 'hidden']) {
      assert.match(await send(id, { 'order[customer]': undefined, [IDENTITY]: stranger }), NOT_REPLACED);
      for (const value of [stranger, '']) {
        assert.match(await send(id, { [IDENTITY]: undefined, 'order[customer]': value }), NOT_REPLACED);
      }
    }
    assert.match(await send('step', { [IDENTITY]: '', 'order[customer][email]': 'new' }), /may not be created/);
  });

  it('is replaced where a field or the controller says so', async () => {
    assert.equal(await send('choice', { [IDENTITY]: given }), 'given,,own0,own1');
    assert.equal(await send('step', { [IDENTITY]: stranger }, 'free'), 'other,,own0,own1');
    assert.match(await send('choice', { [IDENTITY]: stranger, 'order[customer][email]': 'new' }), /may not be changed/);
    assert.equal(await send('given', {}), 'given,,own0,own1');
    assert.match(await send('given', { [IDENTITY]: stranger }), NOT_REPLACED);
  });

  it('opens no stored entity by an empty identity, and by a choice only those on offer', async () => {
    const payer = (identity) => ({ 'order[payer][__identity]': identity, 'order[payer][email]': 'new' });
    assert.equal(await send('empty', payer('')), 'own,new,own0,own1');
    assert.match(await send('empty', payer(stranger)), NOT_REPLACED);
    assert.equal(await send('options', payer(given)), 'own,new,own0,own1');
    assert.match(await send('options', payer(stranger)), /may not be changed/);
  });

  it('keeps the other items of a list, and takes no stranger in', async () => {
    const texts = { 'order[lines][0][text]': 'first', 'order[lines][2][text]': 'added' };
    assert.equal(await send('item', texts), 'own,,first,own1,added');
    assert.equal(
      await send('item', { 'order[lines][0][__identity]': undefined, 'order[lines]': '' }),
      'own,,own0,own1',
    );
    for (const name of ['order[lines][0][__identity]', 'order[lines][2]', 'order[lines][7]']) {
      assert.match(await send('item', { [name]: strangeLine }), NOT_REPLACED, name);
    }
    assert.equal(await send('item', { 'order[lines][1]': strangeLine }, 'free'), 'own,,own0,other0');
  });

  it('does not bring back the entity that was there when the form was shown', async (context) => {
    await post('move', { order, customer: stranger });
    context.after(() => post('move', { order, customer }));
    assert.match(await send('step', { 'order[customer][email]': 'new' }), NOT_REPLACED);
  });
});

it('a step in a path that a controller allows takes new objects and its own entities, and no others', async () => {
  const api = (fields) => post('api', { 'order[__identity]': order, ...fields });
  assert.equal(await api({ 'order[customer][email]': 'new', 'order[lines][0]': line }), 'new,,own0');
  assert.match(await api({ 'order[customer]': stranger }), NOT_REPLACED);
  assert.match(await api({ 'order[lines][0]': strangeLine }), NOT_REPLACED);
});

it('a step whose entities a controller lets input change takes no others into a stored owner', async () => {
  const nested = (fields) => post('nested', { 'order[__identity]': order, ...fields });
  assert.equal(await nested({ [IDENTITY]: customer, 'order[customer][email]': 'new' }), 'new,,own0,own1');
  assert.match(await nested({ [IDENTITY]: stranger, 'order[customer][email]': 'new' }), NOT_REPLACED);
  assert.match(await nested({ 'order[lines][0]': strangeLine }), NOT_REPLACED);
  assert.equal(await post('nested', { [IDENTITY]: stranger }), 'other,');
});

it('the work for a bound checkbox does not grow with their number', async (context) => {
  const lookUps = context.mock.method(application.get(PersistenceManager), 'identifierOf');
  const workFor = async (count) => {
    const [ticked] = await add('many', count);
    lookUps.mock.resetCalls();
    const form = await browser.open(`/order/tick?order=${ticked}`);
    assert.equal(form.attributes('[checked]', 'value').length, count);
    assert.equal((await form.submit('form')).body.split(',').length, count + 2);
    return lookUps.mock.callCount() / count;
  };
  assert.ok((await workFor(200)) <= (await workFor(20)));
});
