// What actions do to loaded entities, through the whole application.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, beforeEach, describe, it } from 'node:test';
import { httpServer } from '../../../src/http/server/services.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { bootDomain, domainFiles, statementsOf } from '../../support/domain.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';

const CLASSES = {
  Order: `@entity() export class Order {
    note = '';
    @version() version: Integer = 0;
    customer = new Ref<Customer | null>();
    @oneToMany({ orderBy: { article: 'ASC' } }) items = new Collection<Item>(this);
    @oneToOne({ mappedBy: 'order' }) invoice: Invoice | null = null;
  }`,
  Item: `@entity() export class Item {
    @identity() order: Order | null = null;
    @identity() article: string;
    amount: Integer = 1;
    supplier = new Ref<Customer | null>();
    constructor(article: string) { this.article = article; }
  }`,
  Invoice: `@entity() export class Invoice {
    @oneToOne() order: Order | null = null;
    constructor(public number: string) {}
  }`,
  Customer: '@entity() export class Customer { constructor(public name: string) {} }',
};

const CONTROLLER = `
import { ActionController } from 'millrace';
import { Invoice } from '../Domain/Model/Invoice.ts';
import { Item } from '../Domain/Model/Item.ts';
import type { Order } from '../Domain/Model/Order.ts';
import type { OrderRepository } from '../Domain/Repository/OrderRepository.ts';

export class OrderController extends ActionController {
  constructor(private readonly orders: OrderRepository) { super(); }

  indexAction() { this.view.assign('orders', this.orders.findAll()); }

  async changeAction(order: Order) {
    this.orders.update(order);
    order.note = 'changed';
    order.invoice!.number = 'R-2';
    (await order.items)[0]!.amount = 5;
    (await order.customer)!.name = 'changed';
    return 'done';
  }

  forgetAction(order: Order) {
    order.note = 'changed';
    return 'done';
  }

  amountAction(order: Order, item: Item) {
    item.amount = 7;
    this.orders.update(order);
    return 'done';
  }

  replaceAction(order: Order) {
    order.items.set([new Item('cog'), new Item('wheel')]);
    order.invoice = new Invoice('R-3');
    this.orders.update(order);
    return 'done';
  }

  async moveAction(order: Order, to: Order) {
    const [axle] = await order.items;
    to.items.add(axle!);
    this.orders.update(to);
    this.orders.remove(order);
    return 'done';
  }
}`;

const rootPath = createProject({
  ...domainFiles('Acme.Shop', CLASSES, ['Order', 'Customer']),
  'Packages/Acme.Shop/Classes/Controller/OrderController.ts': CONTROLLER,
  'Packages/Acme.Shop/Resources/Private/Templates/Order/Index.html': `<f:for each="{orders}" as="order">
    {order.customer.name} {order.invoice.number}<f:for each="{order.items}" as="item"> {item.supplier.name}</f:for>;
  </f:for>`,
  'Configuration/Routes.yaml': `- { uriPattern: '{@action}', defaults: { '@package': Acme.Shop, '@controller': Order } }`,
});

for (const engine of engines) {
  describe(`actions on ${engine}`, { skip: await skipWithoutDatabase(engine) }, () => {
    let database, shop, order;
    const send = (method, action, entities = {}) => {
      const pairs = Object.entries(entities).map(([name, entity]) => [name, shop.manager.identifierOf(entity)]);
      return httpServer(shop.kernel).fetch(
        new Request(`http://localhost/${action}?${new URLSearchParams(pairs)}`, { method }),
      );
    };
    const post = async (action, entities) => assert.equal(await (await send('POST', action, entities)).text(), 'done');
    const stored = async (table, columns) => {
      const rows = await shop.database.query(`SELECT ${columns} FROM acme_shop_domain_model_${table}`);
      return rows.map((row) => Object.values(row).join(' ')).sort();
    };
    const log = () => readFileSync(join(shop.kernel.dataPath, 'Logs/System_Development.log'), 'utf8');
    const addOrder = (...articles) => {
      const added = Object.assign(shop.create('Order'), { invoice: shop.create('Invoice', 'R-1') });
      const [customer, supplier] = [shop.create('Customer', 'Ada'), shop.create('Customer', 'Mill')];
      added.customer.set(customer);
      for (const article of articles) added.items.add(shop.create('Item', article));
      for (const item of added.items) item.supplier.set(supplier);
      for (const entity of [added, customer, supplier]) shop.manager.add(entity);
      return added;
    };

    before(async () => {
      database = await createDatabase(engine);
      shop = await bootDomain(rootPath, 'Acme.Shop', { settings: database.settings, dataPath: temporaryFolder() });
    });
    beforeEach(async () => {
      await shop.request(() => Promise.all(['Order', 'Customer'].map((name) => shop.repository(name).removeAll())));
      order = await shop.request(() => addOrder('axle', 'cog'));
    });
    after(() => shop.kernel.shutdown().then(database.drop));

    it('update writes the entity and its parts as they are in the end, but no other root', async () => {
      await post('change', { order });
      assert.deepEqual(await stored('order', 'note, version'), ['changed 2']);
      assert.deepEqual(await stored('invoice', 'number'), ['R-2']);
      assert.deepEqual(await stored('item', 'article, amount'), ['axle 5', 'cog 1']);
      assert.deepEqual(await stored('customer', 'name'), ['Ada', 'Mill']);
      assert.match(log(), /POST request changed [\w\\]+Customer, which was not written\. Pass/);
    });

    it('a change without update is not written, and Development says so', async () => {
      await post('forget', { order });
      assert.deepEqual(await stored('order', 'note, version'), [' 1']);
      assert.match(log(), /POST request changed [\w\\]+Order, which was not written\. Pass/);
    });

    it('update reaches a part that was loaded apart from its collection', async () => {
      await post('amount', { order, item: (await order.items)[1] });
      assert.deepEqual(await stored('item', 'article, amount'), ['axle 1', 'cog 7']);
    });

    it('a new part may take the unique values of the one that it replaces', async () => {
      await post('replace', { order });
      assert.deepEqual(await stored('item', 'article, supplier'), ['cog ', 'wheel ']);
      assert.deepEqual(await stored('invoice', 'number'), ['R-3']);
    });

    it('a part that moves outlives the entity that it came from', async () => {
      await post('move', { order, to: await shop.request(() => addOrder('wheel')) });
      assert.deepEqual(await stored('item', 'article'), ['axle', 'wheel']);
    });

    it('a template with nested loops takes as many statements for 40 rows as for one', async () => {
      const forOne = await statementsOf(() => send('GET', 'index'));
      await shop.request(() => void Array.from({ length: 39 }, () => addOrder('axle', 'cog')));
      let page;
      const forMany = await statementsOf(async () => (page = await (await send('GET', 'index')).text()));
      assert.equal(page.match(/Ada R-1 Mill Mill;/g).length, 40);
      assert.deepEqual([forOne.length, forMany.length], [5, 5]);
    });
  });
}
