import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { test } from 'node:test';
import { bootKernel } from '../../../src/application/boot.ts';
import { sessionCache } from '../../../src/web/session/services.ts';
import { sharingOfStores } from '../../../src/application/store-sharing.ts';
import { createProject } from '../../support/project.ts';
import { startRelay } from '../../support/relay.ts';
import { request } from '../../support/resources.ts';
import { serviceUrls, skipWithoutService } from '../../support/services.ts';

const shop = {
  'Configuration/Routes.yaml': `
- uriPattern: '{@action}'
  defaults: { '@package': Acme.Shop, '@controller': Shop }`,
  'Packages/Acme.Shop/Classes/Basket.ts': `
    import { entity, Logger, scope, transient } from 'millrace';
    @entity()
    export class Product { title = 'Millstone'; }
    export class Line {
      constructor(readonly product: Product, readonly count: number) {}
      get label() { return this.count + ' ' + this.product.title; }
    }
    @scope('session')
    export class Basket {
      lines: Line[] = [];
      @transient() note = '';
      constructor(readonly logger: Logger) {}
    }`,
  'Packages/Acme.Shop/Classes/Controller/ShopController.ts': `
    import { ActionController, inject, Logger, PersistenceManager, Session } from 'millrace';
    import { Basket, Line, Product } from '../Basket.ts';
    export class ShopController extends ActionController {
      @inject() basket!: Basket;
      constructor(private session: Session, private logger: Logger, private persistence: PersistenceManager) { super(); }
      plainAction() { this.logger.info('Visited'); return 'plain'; }
      async getAction(key: string) { return String(await this.session.get(key)); }
      async setAction(key: string) { await this.session.get(key); this.session.set(key, key); return 'set'; }
      buyAction() {
        const product = new Product();
        this.persistence.add(product);
        this.basket.lines.push(new Line(product, 2));
        this.basket.note = 'passing';
        return 'bought';
      }
      basketAction() { return '[' + this.basket.lines.map((line) => line.label) + this.basket.note + ']'; }
    }`,
};

async function boot(context, options) {
  const kernel = await bootKernel({ context: 'Testing', ...options });
  context.after(() => kernel.shutdown());
  return kernel;
}

const cookieOf = (response) => ({ headers: { cookie: response.headers.get('set-cookie').split(';')[0] } });
const textOf = async (...parameters) => (await request(...parameters)).text();

async function assertParallelChangesHold(kernels) {
  const visitor = cookieOf(await request(kernels[0], '/set?key=first'));
  const keys = Array.from({ length: 20 }, (_, index) => `key${index}`);
  await Promise.all(keys.map((key, index) => request(kernels[index % 2], `/set?key=${key}`, visitor)));
  assert.deepEqual(await Promise.all(keys.map((key) => textOf(kernels[1], `/get?key=${key}`, visitor))), keys);
  return visitor;
}

test('a session-scoped object keeps its instances and entities for one visitor', async (context) => {
  const kernel = await boot(context, { rootPath: createProject(shop) });
  const visitor = cookieOf(await request(kernel, '/buy', { method: 'POST' }));
  assert.equal(await textOf(kernel, '/basket', visitor), '[2 Millstone]');
  const other = await request(kernel, '/basket');
  assert.deepEqual([await other.text(), other.headers.get('set-cookie')], ['[]', null]);
});

test('two applications on one Data folder share their sessions', async (context) => {
  const options = { rootPath: createProject(shop) };
  await assertParallelChangesHold([await boot(context, options), await boot(context, options)]);
});

test(
  'Redis shares sessions between machines, and its outage fails only who needs it',
  { skip: await skipWithoutService('redis') },
  async (context) => {
    const relay = await startRelay(serviceUrls.redis);
    context.after(relay.stop);
    const storage = { backend: 'RedisBackend', backendOptions: { url: relay.url, keyPrefix: `test:${randomUUID()}:` } };
    const files = { ...shop, 'Configuration/Caches.yaml': JSON.stringify({ Flow_Session_Storage: storage }) };
    const kernel = await boot(context, { rootPath: createProject(files) });
    const visitor = await assertParallelChangesHold([kernel, await boot(context, { rootPath: createProject(files) })]);
    assert.equal(sharingOfStores(kernel).find(({ kind }) => kind === 'sessions').sharing, 'network');
    await relay.stop();
    const statusOf = async (uri) => (await request(kernel, uri, visitor)).status;
    assert.deepEqual(await Promise.all(['/get?key=first', '/basket', '/plain'].map(statusOf)), [503, 503, 200]);
    await relay.resume();
    assert.equal(await textOf(kernel, '/get?key=first', visitor), 'first');
    await sessionCache(kernel).flush();
  },
);

test('with a Data folder that cannot be written, only starting a session fails', async (context) => {
  const printed = context.mock.method(console, 'error', () => {});
  const rootPath = createProject({ ...shop, file: '' });
  const kernel = await boot(context, { rootPath, dataPath: join(rootPath, 'file/Data') });
  assert.equal((await request(kernel, '/set?key=a')).status, 503);
  assert.equal(await textOf(kernel, '/plain'), 'plain');
  assert.match(printed.mock.calls.at(-1).arguments[1], /"requestId":"[\w-]+".*"Visited"/);
});
