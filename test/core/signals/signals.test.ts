import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { signalDispatcher } from '../../../src/core/signals/services.ts';
import { bootShop, shop } from '../../support/shop.ts';

let app, entries;

before(async () => {
  app = await bootShop({
    'Orders.ts': `export class Journal { static entries: string[] = []; }
      export class Orders {
        @signal() async emitPlaced(id: number, note: string) {}
        @signal() emitViewed(id: number) { Journal.entries.push('body'); }
      }
      export class RushOrders extends Orders {}
      @scope('singleton') export class Mailer {
        async confirm(id: number) { await new Promise(setImmediate); Journal.entries.push('mail ' + id); }
      }`,
    'Package.ts': `import { SignalDispatcher } from 'millrace'; import { Journal, Mailer, Orders, RushOrders } from './Orders';
      export class Package {
        constructor(private readonly signals: SignalDispatcher) {}
        async boot() {
          await new Promise(setImmediate);
          const note = (...values) => Journal.entries.push(values.join(' '));
          note('shop boots');
          this.signals.connect(Orders, 'placed', Mailer, 'confirm');
          this.signals.connect(Orders, 'emitPlaced', note);
          this.signals.connect(Orders, 'viewed', (id) => { if (id < 0) throw new Error('no such order'); note('viewed'); });
          this.signals.connect(RushOrders, 'viewed', () => note('rush'));
          this.signals.connect('Neos\\\\Flow\\\\Configuration\\\\ConfigurationManager', 'configurationManagerReady', (manager) =>
            note('ready', typeof manager.getConfiguration));
        }
      }`,
    'Packages/Acme.Theme/Classes/Package.ts': `import { Journal } from '../../Acme.Shop/Classes/Orders';
      export class Package { boot() { Journal.entries.push('theme boots'); } }`,
  });
  entries = app.classOf('Journal').entries;
});
after(() => app.shutdown());

test('packages boot in load order, and then the configuration is announced', () => {
  assert.deepEqual(entries.splice(0), ['shop boots', 'theme boots', 'ready function']);
});

test('slots get the arguments, and each waits for the one before', async () => {
  await new (app.classOf('Orders'))().emitPlaced(7, 'gift');
  assert.deepEqual(entries.splice(0), ['mail 7', '7 gift']);
});

test("a synchronous signal stays so, and a subclass's slots hear only the subclass", () => {
  assert.equal(app.get('Orders').emitViewed(1), undefined);
  app.get('RushOrders').emitViewed(1);
  assert.throws(() => app.get('RushOrders').emitViewed(-1), /no such order/);
  assert.deepEqual(entries.splice(0), ['body', 'viewed', 'body', 'viewed', 'rush', 'body']);
});

test('an unknown signal or slot is refused', () => {
  const signals = signalDispatcher(app.kernel);
  assert.throws(() => signals.connect(shop('Orders'), 'plased', () => {}), { code: 'SIGNAL_UNKNOWN', hint: /placed/ });
  assert.throws(() => signals.connect(shop('Orders'), 'placed', shop('Mailer'), 'send'), { code: 'SIGNAL_INVALID' });
});

test('signals are listed with their slots', () => {
  const listed = signalDispatcher(app.kernel)
    .list()
    .filter(({ sender }) => sender.startsWith('Acme'));
  assert.deepEqual(listed, [
    { sender: shop('Orders'), signal: 'placed', slots: [`${shop('Mailer')}->confirm()`, 'note()'] },
    { sender: shop('Orders'), signal: 'viewed', slots: ['function()'] },
    { sender: shop('RushOrders'), signal: 'viewed', slots: ['function()'] },
  ]);
});
