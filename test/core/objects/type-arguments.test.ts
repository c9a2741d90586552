import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { entityCatalog } from '../../../src/data/persistence/services.ts';
import { bootShop, shop, shopProject } from '../../support/shop.ts';

const EVENTS = `export class Event { at = 0; } export class Opened extends Event {} export class Closed extends Event {}
  export class Paid {}
  export interface Handler<E = Opened> { handle(event: E): void }
  export class OnOpened implements Handler { handle() {} }
  export abstract class Base<E> implements Handler<E> { handle() {} }
  export class OnClosed extends Base<Closed> {}`;

const MODEL = `import { Repository, type Account } from 'millrace';
  @entity() export class Customer { name = ''; }
  @entity() export class Invoice { total = 0; }
  export class CustomerRepository extends Repository<Customer> {}`;

const classNames = (objects: object[]): string[] => objects.map((object) => object.constructor.name);

describe('type arguments', () => {
  let app;
  before(async () => {
    app = await bootShop({
      'Events.ts': `${EVENTS}
        type Closer = Handler<Closed>;
        export abstract class Desk<E> {
          @inject() field!: Handler<E>;
          @inject() #hidden!: Handler<E>;
          constructor(readonly parameter: Handler<E>) {}
          get all() { return [this.field, this.#hidden, this.parameter]; }
        }
        export class ClosingDesk extends Desk<Closed> {}
        export class Office {
          constructor(readonly byDefault: Handler, readonly byAlias: Closer, readonly absent: Handler<Paid> | null,
            readonly every: Handler<Event>[], readonly closers: Array<Closer>) {}
        }`,
      'Model.ts': `${MODEL}
        export interface Store<T> { first(): T }
        @scope('singleton') export class Shelf<T> implements Store<T> { @inject() repository!: Repository<T>; first() {} }
        export class Crud<T> extends Repository<T> {}
        export class Books {
          @inject() again!: Repository<Invoice>;
          constructor(readonly invoices: Repository<Invoice>, readonly customers: Repository<Customer>,
            readonly accounts: Repository<Account>, readonly store: Store<Invoice>, readonly shelf: Shelf<Invoice>,
            readonly other: Shelf<Customer>) {}
        }`,
      'Channels/A.ts': `export interface Channel { send(): void } export interface Unused { use(): void }
        export class Sms implements Channel {} @scope('singleton') export class Mail implements Channel {}`,
      'Channels/B.ts': `import type { Channel, Unused } from './A';
        export class Fax implements Channel {} export class Telex extends Fax {}
        export class Everywhere implements Channel { constructor(readonly channels: readonly Channel[]) {} }
        export class Sender {
          @inject() field!: Channel[];
          constructor(readonly none: Unused[], readonly configured: Channel[], readonly data: Channel[] = []) {}
        }`,
      'Configuration/Objects.yaml': `
        ${shop('Channels\\Fax')}: { className: '${shop('Channels\\Telex')}' }
        ${shop('Channels\\Sender')}: { arguments: { configured: { value: [given] } } }`,
    });
  });
  after(() => app.shutdown());

  test('choose the implementation, through aliases, defaults and base classes', () => {
    const { byDefault, byAlias, absent } = app.get('Office');
    assert.deepEqual([classNames([byDefault, byAlias]), absent], [['OnOpened', 'OnClosed'], null]);
    assert.deepEqual(classNames(app.get('ClosingDesk').all), ['OnClosed', 'OnClosed', 'OnClosed']);
  });

  test('give each entity its own repository or a plain one, which changes no cascade', () => {
    const { invoices, again, customers, accounts } = app.get('Books');
    assert.deepEqual(classNames([invoices, customers, accounts]), [
      'Repository',
      'CustomerRepository',
      'AccountRepository',
    ]);
    assert.equal(again, invoices);
    const { definition } = entityCatalog(app.kernel).models.find(({ type }) => type === app.classOf('Invoice'));
    assert.deepEqual(definition.cascade, ['persist', 'remove']);
  });

  test('reach the dependencies of a generic class', () => {
    const { store, shelf, other, invoices, customers } = app.get('Books');
    assert.equal(store, shelf);
    assert.ok(shelf instanceof app.classOf('Shelf'));
    assert.ok(shelf.repository === invoices && other.repository === customers);
  });

  test('a list has every implementation that fits, in order, but not its holder', () => {
    const { every, closers } = app.get('Office');
    assert.deepEqual([classNames(every), classNames(closers)], [['OnOpened', 'OnClosed'], ['OnClosed']]);
    const { field, none, configured, data } = app.get('Channels\\Sender');
    assert.deepEqual(classNames(field), ['Sms', 'Mail', 'Telex', 'Everywhere']);
    assert.deepEqual(classNames(field[3].channels), ['Sms', 'Mail', 'Telex']);
    assert.equal(field[1], app.get('Channels\\Mail'));
    assert.deepEqual([none, configured, data], [[], ['given'], []]);
  });
});

test('a type that nothing fits stops the boot', async () => {
  const needing = (type: string, preamble: string) =>
    bootShop({ 'Desk.ts': `${preamble} @scope('singleton') export class Desk { constructor(part: ${type}) {} }` });
  const code = 'OBJECT_MISSING_DEPENDENCY';
  await assert.rejects(needing('Handler<Paid>', EVENTS), { code, message: /No class implements .*Handler<.*Paid>/ });
  await assert.rejects(needing('Handler<Event>', EVENTS), { code: 'OBJECT_AMBIGUOUS' });
  await assert.rejects(needing('Repository<Date>', MODEL), { code });
  await assert.rejects(needing('Invoice[]', MODEL), { code });
  await assert.rejects(needing('Clock', `import type { Clock } from '@/Clock';`), { message: /import "@\/Clock"/ });
});

test('a plain repository stores, changes and removes, and a marked field of a mixin is stored', async (t) => {
  const rootPath = shopProject({
    'Model.ts': `import { Repository } from 'millrace';
      const Archivable = (base) => class extends base { @column() archived = false; };
      export class Item { subject = ''; }
      @entity() export class Ticket extends Archivable(Item) {}
      export class Desk { constructor(readonly tickets: Repository<Ticket>) {} create() { return new Ticket(); } }`,
  });
  const app = await TestApplication.boot({ rootPath });
  t.after(() => app.shutdown());
  const desk = app.get(shop('Desk'));
  const first = () => desk.tickets.findAll().first();
  await app.run(() => desk.tickets.add(desk.create()));
  await app.run(async () => desk.tickets.update(Object.assign(await first(), { archived: true })));
  assert.equal((await app.run(first)).archived, true);
  await app.run(() => desk.tickets.removeAll());
  assert.equal(await app.run(first), null);
});
