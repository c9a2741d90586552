import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { bootKernel, prepareKernel } from '../../../src/application/boot.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { reflection } from '../../../src/core/reflection/services.ts';
import { runInExecution } from '../../../src/base/execution/execution.ts';
import { inject } from '../../../src/core/objects/decorators.ts';
import { TestApplication } from '../../../src/tools/testing/test-application.ts';
import { bootShop, shop, shopProject } from '../../support/shop.ts';

describe('injection', () => {
  let app;
  before(async () => {
    app = await bootShop({
      'Mail/Notifier.ts': `export interface Notifier { send(): string }`,
      'Mail/Mailer.ts': `import type { Notifier } from './Notifier';
        @scope('singleton') export class Mailer implements Notifier { send() { return 'mail'; } }`,
      'Mail/index.ts': `export type { Notifier as Channel } from './Notifier.js'; export * from './Mailer';`,
      'Clock.ts': `export class Clock {}`,
      'Knot.ts': `export class Knot { constructor(readonly next: Knot | null) {} }`,
      'Clock.test.ts': `throw new Error('tests are not loaded'); export class ClockTest {}`,
      'Checkout.ts': `import * as mail from './Mail'; import { Clock } from './Clock.ts';
        type Sender = mail.Channel;
        interface Absent { call(): void }
        export class Checkout {
          @inject() clock!: Clock;
          @inject() #mailer!: mail.Mailer;
          @injectConfiguration('limits.items') maximum = 1;
          @injectConfiguration('missing') fallback = 'kept';
          @injectConfiguration({ package: 'Neos.Flow', path: 'core.context' }) context!: string;
          constructor(readonly sender: Sender, readonly absent: Absent | null, readonly size = 3) {}
          get mailer() { return this.#mailer; }
          injectOtherClock(clock: Clock) { this.otherClock = clock; }
          injectSettings(settings) { this.settings = settings; }
        }`,
      'Hen.ts': `import { Egg } from './Egg'; @scope('singleton') export class Hen { constructor(readonly egg: Egg) {} }`,
      'Egg.ts': `import { Hen } from './Hen'; @scope('singleton') export class Egg {
        @inject() hen!: Hen;
        injectMother(mother: Hen) { this.mother = mother; }
      }`,
      'Visit.ts': `@scope('request') export class Visit {
          static ended = 0;
          #user = '';
          login(user: string) { this.#user = user; }
          get user() { return this.#user; }
          shutdownObject() { Visit.ended++; }
        }
        @scope('singleton') export class Greeter { constructor(readonly visit: Visit) {} }`,
      'Price.ts': `export class Price { constructor(readonly cents: number, readonly clock: import('./Clock').Clock) {} }`,
      'Configuration/Settings.yaml': 'Acme: { Shop: { limits: { items: 7 } } }',
    });
  });
  after(() => app.shutdown());

  test('fills constructors, fields and methods from their declared types', () => {
    const checkout = app.get('Checkout');
    assert.equal(checkout.sender, app.get('Mail\\Mailer'));
    assert.equal(checkout.mailer, checkout.sender);
    assert.deepEqual([checkout.absent, checkout.size], [null, 3]);
    assert.ok(checkout.otherClock instanceof app.classOf('Clock'));
    assert.deepEqual([checkout.maximum, checkout.fallback, checkout.context], [7, 'kept', 'Testing']);
    assert.deepEqual(checkout.settings, { limits: { items: 7 } });
  });

  test('a prototype is new for each holder, and stays with it', () => {
    const [first, second] = [app.get('Checkout'), app.get('Checkout')];
    assert.equal(first.clock, first.clock);
    assert.notEqual(first.clock, second.clock);
    assert.ok(!Object.keys(first).includes('clock'));
  });

  test('fields work after `new` and without the constructor, and can be assigned', () => {
    const Checkout = app.classOf('Checkout');
    assert.ok(new Checkout().clock instanceof app.classOf('Clock'));
    assert.equal(Object.create(Checkout.prototype).maximum, 7);
    assert.equal(Object.assign(new Checkout(), { clock: 'fake' }).clock, 'fake');
  });

  test('fields and methods break cycles', () => {
    const hen = app.get('Hen');
    assert.equal(hen.egg.hen, hen);
    assert.equal(hen.egg.mother, hen);
  });

  test('get() passes its arguments to a prototype only', () => {
    const price = app.get('Price', 120);
    assert.equal(price.cents, 120);
    assert.ok(price.clock instanceof app.classOf('Clock'));
    assert.throws(() => app.get('Hen', 1), { code: 'OBJECT_CONFIGURATION' });
    assert.throws(() => app.get('Price'), { code: 'OBJECT_MISSING_DEPENDENCY' });
    assert.throws(() => app.get('Prize'), { code: 'OBJECT_UNKNOWN', hint: /Price/ });
  });

  test('a circle that the boot had no reason to check is named when it is asked for', () => {
    assert.throws(() => app.get('Knot'), { code: 'OBJECT_CIRCULAR', line: 1 });
    assert.equal(app.get('Knot', null).next, null);
  });

  test('a singleton sees the object of whichever request is running', async () => {
    const { visit } = app.get('Greeter');
    assert.ok(visit instanceof app.classOf('Visit'));
    assert.throws(() => visit.user, { code: 'SCOPE_MISSING' });
    const users = Array.from({ length: 50 }, (_, index) => `user${index}`);
    const request = async (user, index) => {
      visit.login(user);
      await setTimeout(index % 5);
      assert.equal(app.get('Visit').user, user);
      return visit.user;
    };
    assert.deepEqual(await Promise.all(users.map((user, index) => runInExecution(() => request(user, index)))), users);
    assert.equal(app.classOf('Visit').ended, 50);
  });
});

test('Objects.yaml chooses classes, scopes, arguments, properties, factories and virtual objects', async (t) => {
  const app = await bootShop({
    'Gateways.ts': `export interface Gateway { pay(): void }
      export class Card implements Gateway { constructor(readonly key = '', readonly retries = 0) {} pay() {} }
      export class Cash implements Gateway { pay() {} }
      export class Factory {
        create(name: string) { return { name }; }
        async connect() { await null; return { connected: true }; }
        static make() { return { made: true }; }
      }
      @scope('singleton') export class Tax { rate = 19 }
      export class Till {
        @inject('Acme.Shop:Spare') spare!: Gateway;
        @inject('Acme.Shop:Connection') connection!: unknown;
        constructor(readonly gateway: Gateway, readonly tax: Tax, readonly printer: unknown) {}
        setLabel(label: string) { this.label = label.toUpperCase(); }
      }`,
    'Configuration/Settings.yaml': 'Acme: { Shop: { key: secret } }',
    'Configuration/Objects.yaml': String.raw`
      Acme\Shop\Gateway: { className: Acme\Shop\Card }
      Acme\Shop\Card:
        scope: singleton
        arguments: { 1: { setting: Acme.Shop.key }, 2: { value: 1 } }
      'Acme.Shop:Spare': { className: Acme\Shop\Card, arguments: { key: { value: spare } } }
      'Acme.Shop:Connection': { scope: singleton, factoryObjectName: Acme\Shop\Factory, factoryMethodName: connect }
      'Acme.Shop:Static': { factoryMethodName: 'Acme\Shop\Factory::make' }
      Neos\Flow\Some\FlowClass: { scope: singleton }
      Acme\Shop\Till:
        arguments:
          3: { object: { factoryObjectName: Acme\Shop\Factory, arguments: { 1: { value: laser } } } }
        properties: { label: { value: one }, cash: { object: Acme\Shop\Cash } }`,
    'Packages/Acme.Swiss/Classes/SwissTax.ts': `export class SwissTax { rate = 8 }`,
    'Packages/Acme.Swiss/Configuration/Objects.yaml': String.raw`
      Acme\Shop\Tax: { className: Acme\Swiss\SwissTax }
      Acme\Shop\Card: { arguments: { 2: { value: 5 } } }`,
  });
  t.after(() => app.shutdown());
  const till = app.get('Till');
  assert.equal(till.gateway, app.get('Card'));
  assert.deepEqual({ ...till.gateway }, { key: 'secret', retries: 5 });
  assert.deepEqual({ ...till.spare }, { key: 'spare', retries: 5 });
  assert.deepEqual([till.printer, till.label, till.connection], [{ name: 'laser' }, 'ONE', { connected: true }]);
  assert.ok(till.cash instanceof app.classOf('Cash'));
  assert.equal(till.tax.rate, 8);
  assert.equal(till.tax, app.get('Tax'), 'a replacement keeps the scope of what it replaces');
  assert.deepEqual(objectManager(app.kernel).get('Acme.Shop:Static'), { made: true });
});

test('initializeObject waits for dependencies, and shutdownObject runs in reverse', async () => {
  const app = await bootShop({
    'Lifecycle.ts': `export class Journal { static entries: string[] = []; }
      const note = async (entry: string, delay = 0) => {
        await new Promise((resolve) => setTimeout(resolve, delay));
        Journal.entries.push(entry);
      };
      @scope('singleton') export class Index {
        @inject() pool!: Pool;
        initializeObject() { return note('index up'); }
        shutdownObject() { return note('index down', 5); }
      }
      @scope('singleton') export class Pool {
        initializeObject() { return note('pool up', 5); }
        shutdownObject() { return note('pool down'); }
      }
      export class Cursor { async initializeObject() { await null; this.open = true; } }
      export class Search {
        constructor(readonly cursor: Cursor) {}
        initializeObject() { this.sawOpen = this.cursor.open; }
      }`,
  });
  const { entries } = app.classOf('Journal');
  assert.deepEqual(entries, ['pool up', 'index up']);
  assert.equal((await objectManager(app.kernel).getAsync(shop('Search'))).sawOpen, true);
  await app.shutdown();
  assert.deepEqual(entries.slice(2), ['index down', 'pool down']);
});

test('the check finds every problem with its chain and place, and the boot throws the first', async () => {
  const rootPath = shopProject({
    'Controller/CartController.ts': `import { Cart } from '../Services';
      export class CartController { constructor(cart: Cart) {} }`,
    'Services.ts': `export interface Store { load(): void }
      export class Cart { constructor(store: Store) {} }
      export abstract class Tax {}
      export class Low extends Tax {}
      export class High extends Tax {}
      export class Invoice { @inject() tax!: Tax; }
      @scope('singleton') export class Hen { constructor(egg: Egg) {} }
      export class Egg { constructor(hen: Hen) {} }
      @scope('singleton') export class Named { constructor(name: string) {} }
      export class Money { constructor(cents: number, next: Money) {} }`,
    'Configuration/Objects.yaml': 'Acme\\Shop\\Low:\n  scoop: singleton\nAcme\\Shop\\Hihg:\n  scope: singleton\n',
  });
  const kernel = await prepareKernel({ rootPath });
  const problems = objectManager(kernel).check();
  await kernel.shutdown();
  assert.deepEqual(
    problems.map(({ code, file, line }) => `${code} ${file.split('/').at(-1)}:${line}`),
    [
      'OBJECT_CONFIGURATION Objects.yaml:2',
      'OBJECT_UNKNOWN Objects.yaml:3',
      'OBJECT_MISSING_DEPENDENCY Services.ts:2',
      'OBJECT_CIRCULAR Services.ts:8',
      'OBJECT_MISSING_DEPENDENCY Services.ts:9',
      'OBJECT_AMBIGUOUS Services.ts:6',
    ],
  );
  assert.match(problems[2].message, /No class implements .*Store.*\n.*CartController → Acme\\Shop\\Cart/);
  assert.match(problems[3].message, /Hen → .*Egg → .*Hen/);
  await assert.rejects(bootKernel({ rootPath }), { code: 'OBJECT_CONFIGURATION', hint: /"scope"/ });
});

test('a loaded entity has its injected fields, which are not stored', async (t) => {
  const rootPath = shopProject({
    'Orders.ts': `import { Repository } from 'millrace';
      export class Tax { rate = 2; }
      @entity() export class Order {
        net = 0;
        @inject() tax!: Tax;
        @inject() #hidden!: Tax;
        @injectConfiguration('fee') fee = 0;
        get gross(): number { return this.net * this.tax.rate * this.#hidden.rate + this.fee; }
      }
      export class OrderRepository extends Repository<Order> {}`,
    'Configuration/Settings.yaml': 'Acme: { Shop: { fee: 1 } }',
  });
  const app = await TestApplication.boot({ rootPath });
  t.after(() => app.shutdown());
  const orders = app.get(shop('OrderRepository'));
  await app.run(() => orders.add(Object.assign(app.get(shop('Order')), { net: 10, fee: 99 })));
  const [order] = await app.run(async () => [...(await orders.findAll())]);
  assert.equal(order.gross, 41);
});

test('experimental decorators are refused with the remedy', () => {
  assert.throws(() => inject()({}, 'field'), { code: 'DECORATORS_LEGACY', hint: /tsconfig/ });
});

test('a service is replaced by an instance or a class, for one boot', async () => {
  const rootPath = shopProject({
    'Services.ts': `export interface Mailer { send(): string }
      export class Clock {}
      @scope('singleton') export class Smtp implements Mailer { constructor(readonly clock: Clock) {} send() { return 'smtp'; } }
      export class Signup { @inject() mailer!: Mailer; }`,
  });
  async function mailerWith(objects) {
    const kernel = await bootKernel({ rootPath, objects });
    const { mailer } = objectManager(kernel).get(shop('Signup'));
    await kernel.shutdown();
    assert.equal(new (reflection(kernel).classOf(shop('Signup')))().mailer, undefined);
    return mailer;
  }
  const Smtp = (await mailerWith([])).constructor;
  class Fake extends Smtp {}
  assert.equal((await mailerWith([[shop('Mailer'), { send: () => 'fake' }]])).send(), 'fake');
  const fake = await mailerWith([[Smtp, Fake]]);
  assert.ok(fake instanceof Fake && fake.clock);
  assert.equal((await mailerWith([])).constructor, Smtp);
  await assert.rejects(mailerWith([[shop('Mailr'), {}]]), { code: 'OBJECT_UNKNOWN' });
});
