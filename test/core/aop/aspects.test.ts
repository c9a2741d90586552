import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, test } from 'node:test';
import { bootKernel, prepareKernel } from '../../../src/application/boot.ts';
import { runPhase } from '../../../src/core/kernel/phases.ts';
import { aspects, pointcutCompiler, weaver } from '../../../src/core/aop/services.ts';
import { bootWarnings } from '../../../src/core/log/services.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { bootShop, shop, shopProject } from '../../support/shop.ts';

const JOURNAL = `export class Journal { static entries: string[] = []; }
  export const note = (entry: string) => void Journal.entries.push(entry);`;

describe('advice', () => {
  let app, entries;
  before(async () => {
    app = await bootShop({
      'Journal.ts': JOURNAL,
      'Services.ts': `import { note } from './Journal'; import { defineAnnotation } from 'millrace';
        const cached = defineAnnotation<{ seconds: number }>('cached');
        export class Till {
          mode = 'open';
          add(a: number, b = 2) { note('add'); if (a < 0) throw new Error('negative'); return a + b; }
          async addLater(a: number) { await null; note('addLater'); if (a < 0) throw new Error('negative'); return a; }
          greet(name: string, ...titles: string[]) { return [...titles, name].join(' '); }
          async flaky() { await null; if (++this.tries < 3) throw new Error('flaky'); return this.tries; }
          tries = 0;
          refund(amount = 500) {}
          @cached({ seconds: 60 }) long() {}
          @cached({ seconds: 1 }) short() {}
          plain() {}
        }
        export class Gateway { async charge() { note('gateway'); } }
        export class Card extends Gateway { async charge() { await null; await super.charge(); } }
        export class Voucher extends Gateway {}
        export class OnlyShort { matches(className: string, methodName: string) { return methodName === 'short'; } }`,
      'Audit.ts': String.raw`import { note } from './Journal';
        @aspect() export class Audit {
          @pointcut('method(.*Till->add(Later)?())') adding() {}
          @after('Acme\\Shop\\Audit->adding') last(call) { note('after ' + (call.error?.message ?? call.result)); }
          @afterThrowing('Acme\\Shop\\Audit->adding') threw(call) { note('threw ' + call.error.message); }
          @afterReturning('Acme\\Shop\\Audit->adding') returned(call) { note('returned ' + call.result); }
          @around('Acme\\Shop\\Audit->adding') outer(call) { note('outer'); return call.proceed(); }
          @around('Acme\\Shop\\Audit->adding') inner(call) { note('inner'); return call.proceed(); }
          @before('Acme\\Shop\\Audit->adding') first(call) { note('before ' + JSON.stringify(call.namedArguments)); }

          @before('method(.*->greet())') shout(call) {
            call.setArgument('name', call.getArgument('name').toUpperCase());
            call.setArgument('titles', [...call.getArgument('titles'), 'Dr.']);
          }
          @around('method(.*->flaky())') async retry(call) {
            for (;;) try { return await call.proceed(); } catch {}
          }
          @before('method(.*->refund(amount > 100)) && evaluate(this.mode in ("open", "late"))') large() { note('large'); }
          @before('methodAnnotatedWith(Acme\\Annotations\\Cached(seconds > 10))') slow(call) { note('cached ' + call.methodName); }
          @before('filter(Acme\\Shop\\OnlyShort)') filtered(call) { note('filtered ' + call.methodName); }
          @before('within(Acme\\Shop\\Gateway)') any(call) { note('any ' + call.className); }
          @before('class(Acme\\Shop\\Gateway)') base() { note('base'); }

          @introduce('within(Acme\\Shop\\Gateway)') tags: string[] = [];
          @introduce('within(Acme\\Shop\\Gateway)') tag(name: string) { this.tags.push(name); }
        }`,
    });
    entries = app.classOf('Journal').entries;
  });
  beforeEach(() => (entries.length = 0));
  after(() => app.shutdown());

  test('runs in order, and a synchronous method stays synchronous', () => {
    assert.equal(app.get('Till').add(1), 3);
    assert.deepEqual(entries, ['before {"a":1,"b":2}', 'outer', 'inner', 'add', 'returned 3', 'after 3']);
    assert.throws(() => app.get('Till').add(-1), /negative/);
    assert.deepEqual(entries.slice(-3), ['add', 'threw negative', 'after negative']);
  });

  test('waits for an asynchronous method', async () => {
    assert.equal(await app.get('Till').addLater(4), 4);
    assert.deepEqual(entries.slice(-3), ['addLater', 'returned 4', 'after 4']);
    await assert.rejects(app.get('Till').addLater(-1), /negative/);
    assert.deepEqual(entries.slice(-2), ['threw negative', 'after negative']);
  });

  test('changes arguments and proceeds more than once', async () => {
    assert.equal(app.get('Till').greet('ada', 'Ms'), 'Ms Dr. ADA');
    assert.equal(await app.get('Till').flaky(), 3);
  });

  test('conditions see arguments, their defaults and the object', () => {
    const till = app.get('Till');
    till.refund(100);
    assert.deepEqual(entries, []);
    till.refund(101);
    till.refund();
    Object.assign(till, { mode: 'closed' }).refund(101);
    assert.deepEqual(entries, ['large', 'large']);
  });

  test('annotations and filters choose methods, and the others are left alone', () => {
    const till = app.get('Till');
    till.long();
    till.short();
    assert.deepEqual(entries, ['cached long', 'filtered short']);
    assert.match(String(till.plain), /^plain\(\)/);
    assert.deepEqual([till.add.name, till.add.length], ['add', 1]);
  });

  test('runs once when an override calls its parent, in parallel calls too', async () => {
    const card = app.get('Card');
    await Promise.all([card.charge(), card.charge()]);
    assert.deepEqual(entries, [`any ${shop('Card')}`, `any ${shop('Card')}`, 'base', 'gateway', 'base', 'gateway']);
  });

  test('stays on an inherited method', async () => {
    await app.get('Voucher').charge();
    assert.deepEqual(entries, [`any ${shop('Voucher')}`, 'base', 'gateway']);
  });

  test('introduces methods and fields', () => {
    const [card, other] = [app.get('Card'), app.get('Card')];
    card.tag('gold');
    assert.deepEqual([card.tags, other.tags], [['gold'], []]);
  });
});

test('a guard runs once, outside of all advice, and stays on inherited methods and behind super', async (t) => {
  const rootPath = shopProject({
    'Services.ts': `import { ActionController } from 'millrace';
      export class Gateway { async refund(amount: number) { return amount; } }
      export class Voucher extends Gateway {}
      export class Card extends Gateway { refund(amount: number) { return super.refund(amount * 100); } }
      export class CartController extends ActionController {}
      @aspect() export class Cache { @around('class(.*Voucher)') answer() { return 'cached'; } }`,
  });
  const kernel = await prepareKernel({ rootPath, context: 'Testing' });
  t.after(() => kernel.shutdown());
  const compile = (expression) => pointcutCompiler(kernel).compile(expression);
  const pointcuts = [compile('method(.*Gateway->refund(amount > 10))'), compile('method(.*(Gateway|Card)->refund())')];
  const checked = [];
  const guard = {
    name: 'limit',
    pointcuts,
    checkFor: (method) => (call) => {
      checked.push(call.getArgument('amount'));
      const isLarge = pointcuts[0].covers(method);
      if (isLarge && isLarge(call)) throw new Error('refused');
    },
  };
  const modules = [...kernel.modules, { name: 'gate', needs: ['aop'], guard: () => guard }];
  await kernel.shutdown();
  const guarded = new kernel.constructor(kernel.options, modules);
  t.after(() => guarded.shutdown());
  await runPhase(guarded, 'prepare');

  const get = (name) => objectManager(guarded).get(shop(name));
  assert.equal(await get('Voucher').refund(5), 'cached');
  await assert.rejects(get('Voucher').refund(50), /refused/);
  await assert.rejects(get('Card').refund(1), /refused/);
  assert.deepEqual(checked, [5, 50, 1, 100]);

  assert.equal(compile('method(.*CartController->.*())').methods.length, 0);
  assert.equal(compile('method(.*CartController->(redirect|nothing)())').methods.length, 1);
});

test("advice skips the calls that it makes itself, and no one else's", async (t) => {
  const app = await bootShop({
    'Services.ts': `@scope('singleton') export class Log { lines = []; write(line) { this.lines.push(line); } }
      export class Tree {
        getKind() { return 'oak'; }
        depth(levels: number) { return levels === 0 ? 0 : 1 + this.depth(levels - 1); }
      }
      export class Sapling extends Tree { probe() { return super.depth(0); } }
      export class Mail { async send(to: string, next?: string) { await null; if (next) await this.send(next); } async copy() {} }
      @aspect() export class Trace {
        constructor(readonly log: Log) {}
        @around('class(.*(Tree|Sapling)) && evaluate(this.kind != "elm")')
        trace(call) { this.log.write(call.methodName + ' ' + call.target.depth(0)); return call.proceed(); }
        @around('class(.*Mail)') async audit(call) {
          await new Promise(setImmediate);
          await call.target.copy();
          this.log.write(call.arguments[0]);
          return call.proceed();
        }
      }`,
  });
  t.after(() => app.shutdown());
  const { lines } = app.get('Log');
  assert.equal(app.get('Tree').depth(2), 2);
  assert.deepEqual(lines.splice(0), ['depth 0', 'depth 0', 'depth 0']);
  app.get('Sapling').probe();
  assert.deepEqual(lines.splice(0), ['probe 0', 'depth 0']);
  const mail = app.get('Mail');
  await Promise.all([mail.send('ann', 'cy'), mail.send('bo')]);
  assert.deepEqual(lines, ['ann', 'bo', 'cy']);
});

test('a pointcut that matches everything breaks nothing, warns, and is undone at shutdown', async () => {
  const rootPath = shopProject({
    'Journal.ts': JOURNAL,
    'Services.ts': `export class Clock { initializeObject() { this.isSet = true; } }
      export class Account {
        #balance: number;
        constructor(readonly clock: Clock, balance = 7) { this.#balance = balance; }
        balance() { return this.#read(); }
        #read() { return this.#balance; }
      }
      export class Savings extends Account {}`,
    'Trace.ts': `import { note } from './Journal'; import { Clock } from './Services';
      @aspect() export class Trace {
        constructor(readonly clock: Clock) {}
        @around('method(.*->.*())') trace(call) { note(call.methodName); return call.proceed(); }
      }`,
  });
  for (let boot = 0; boot < 2; boot++) {
    const app = await bootShop(rootPath);
    const [Account, Savings] = [app.classOf('Account'), app.classOf('Savings')];
    const savings = app.get('Savings');
    assert.ok(savings instanceof Savings && savings instanceof Account && savings.clock.isSet);
    assert.deepEqual([savings.constructor.name, savings.balance(), new Savings(null, 9).balance()], ['Savings', 7, 9]);
    assert.deepEqual(app.classOf('Journal').entries.splice(0), ['initializeObject', 'balance', 'balance']);
    assert.match(bootWarnings(app.kernel)[0].message, /reaches 3 methods in 3 classes of Acme\.Shop\.\n.*Trace\.ts:4/);

    await app.shutdown();
    assert.match(String(Account.prototype.balance), /^balance\(\)/);
    assert.deepEqual(Reflect.ownKeys(Savings.prototype), ['constructor']);
  }
});

test('mistakes in aspects are all listed with their lines, and the first stops the boot', async () => {
  const rootPath = shopProject({
    'Broken.ts': String.raw`export class Safe { #open() {} close() {} }
      @aspect() export class Broken {
        @before('method(.*Safe->#open())') one() {}
        @before('within(Acme\\Shop\\Save)') two() {}
        @pointcut('Acme\\Shop\\Broken->circle') circle() {}
        @before('evaluate(current.nothing == 1)') three() {}
        @before('class(Acme\Shop\Safe)') four() {}
        @introduce('class(.*Safe)') close() {}
      }
      export class Forgotten { @before('class(.*)') five() {} }`,
  });
  const kernel = await prepareKernel({ rootPath });
  const problems = [...aspects(kernel).problems, ...weaver(kernel).unused];
  await kernel.shutdown();
  assert.deepEqual(
    problems.map(({ code, line }) => `${line} ${code}`),
    [
      '3 POINTCUT_PRIVATE',
      '4 POINTCUT_REFERENCE',
      '5 POINTCUT_REFERENCE',
      '6 POINTCUT_REFERENCE',
      '10 ASPECT_INVALID',
      '8 ASPECT_INVALID',
      '7 POINTCUT_UNUSED',
    ],
  );
  await assert.rejects(bootKernel({ rootPath }), { code: 'POINTCUT_PRIVATE' });
});
