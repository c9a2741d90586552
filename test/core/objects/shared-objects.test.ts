// What the framework makes once, and uses in every request, must keep nothing of the request that came first.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { bootWarnings } from '../../../src/core/log/services.ts';
import { reflection } from '../../../src/core/reflection/services.ts';
import { bootSite } from '../../support/web.ts';

let site;

before(async () => {
  site = await bootSite(
    {
      'Classes/Services.ts': `import { aspect, around, inject, scope } from 'millrace';
        @scope('request') export class Visit { name = ''; }
        @scope('session') export class Basket { items: string[] = []; }
        export class Connection { isOpen = true; shutdownObject() { this.isOpen = false; } }
        export class Lookup { @inject() visit!: Visit; @inject() connection!: Connection; }
        @aspect() export class Trace {
          static calls = new Set<string>();
          @around('method(.*->.*())') trace(call) { Trace.calls.add(call.methodName); return call.proceed(); }
        }`,
      'Classes/ViewHelpers/Helpers.ts': `import { inject, scope } from 'millrace';
        import { ConditionViewHelper, ViewHelper } from 'millrace/fluid';
        import { Basket, Lookup, Visit } from '../Services';
        export class VisitorViewHelper extends ViewHelper {
          @inject() basket!: Basket;
          constructor(private readonly visit: Visit, private readonly lookup: Lookup) { super(); }
          async initializeObject() { await new Promise(setImmediate); this.greeting = 'Hi'; }
          render() {
            const { visit, connection } = this.lookup;
            return [this.greeting, this.visit.name, visit.name, this.basket.items, connection.isOpen].join(' ');
          }
        }
        export class IfAnnViewHelper extends ConditionViewHelper {
          injectVisit(visit: Visit) { this.visit = visit; }
          verdict() { return this.visit.name === 'ann'; }
        }
        @scope('request') export class CountViewHelper extends ViewHelper {
          #count = 0;
          render() { return ++this.#count; }
        }`,
      'Classes/Controller/PageController.ts': `import { ActionController } from 'millrace';
        import { Basket, Visit } from '../Services';
        export class PageController extends ActionController {
          constructor(private readonly visit: Visit, private readonly basket: Basket) { super(); }
          async showAction(name: string) {
            this.visit.name = name;
            this.basket.items.push(name);
            await new Promise((resolve) => setTimeout(resolve, name.length));
          }
        }`,
      'Resources/Private/Templates/Page/Show.html':
        '<acme.site:visitor /> <acme.site:ifAnn then="yes" else="no" /> <acme.site:count /><acme.site:count />',
    },
    { context: 'Testing' },
  );
});
after(() => site.kernel.shutdown());

const show = async (name: string, init?: RequestInit) => (await site.send(`/page/show?name=${name}`, init)).text();

test('ViewHelpers see the objects of the running request and session, and their own stay alive', async () => {
  const first = await site.send('/page/show?name=ann');
  assert.equal(await first.text(), 'Hi ann ann ann true yes 12');
  const names = Array.from({ length: 30 }, (_, index) => 'x'.repeat(index % 7) + index);
  const pages = names.map((name) => `Hi ${name} ${name} ${name} true no 12`);
  assert.deepEqual(await Promise.all(names.map((name) => show(name))), pages);
  const headers = { cookie: first.headers.get('set-cookie').split(';')[0] };
  assert.equal(await show('bo', { headers }), 'Hi bo bo ann,bo true no 12');
});

test("a pointcut that matches everything reaches the application's methods, and none of the engine's", async () => {
  await show('ann');
  const { calls } = reflection(site.kernel).classOf('Acme\\Site\\Trace');
  assert.deepEqual([...calls].sort(), ['initializeObject', 'injectVisit', 'render', 'showAction', 'verdict']);
  assert.match(bootWarnings(site.kernel)[0].message, /reaches 7 methods in 5 classes of Acme\.Site/);
});
