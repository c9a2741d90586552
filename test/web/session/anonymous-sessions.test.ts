import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { it } from 'node:test';
import { sessionCache } from '../../../src/web/session/services.ts';
import { writeFiles } from '../../support/project.ts';
import { addAccount, bootSecured, logIn, METHOD, securedProject, whoIs } from '../../support/security.ts';
import { serviceUrls, skipWithoutService } from '../../support/services.ts';

const rootPath = securedProject({
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: {
      [METHOD]: { 'Acme.Site:Desk': { matcher: 'method(Acme\\Site\\Controller\\OpenController->deskAction())' } },
    },
  }),
  'Classes/Controller/OpenController.ts': `import { ActionController, Session, inject, type Integer } from 'millrace';
    export class OpenController extends ActionController {
      @inject() session!: Session;
      deskAction() { return 'desk'; }
      keepAction(size: Integer = 1, key = 'text') { this.session.set(key, 'x'.repeat(size)); return 'kept'; }
      flashAction(size: Integer = 1) { this.addFlashMessage('x'.repeat(size)); return 'flashed'; }
    }`,
});

async function boot(context, anonymous, storage = {}) {
  writeFiles(rootPath, { 'Configuration/Caches.yaml': JSON.stringify({ Flow_Session_Storage: storage }) });
  const settings = { Neos: { Flow: { session: { anonymous } } } };
  const application = await bootSecured(rootPath, undefined, { settings });
  context.after(async () => {
    await sessionCache(application.kernel).flush();
    await application.shutdown();
  });
  await addAccount(application, 'ann');
  const statusOf = async (path, browser = application.browser()) => (await browser.open(path)).status;
  const admittedOf = async (count, path) => {
    const statuses = await Promise.all(Array.from({ length: count }, () => statusOf(path)));
    assert.deepEqual(new Set(statuses), new Set([200, 503]));
    return statuses.filter((status) => status === 200).length;
  };
  return { application, statusOf, admittedOf };
}

const backends = {
  FileBackend: {},
  MemoryBackend: {},
  DatabaseBackend: {},
  RedisBackend: { url: serviceUrls.redis, keyPrefix: `test:${randomUUID()}:` },
};
for (const [backend, backendOptions] of Object.entries(backends)) {
  const skip = backend === 'RedisBackend' && (await skipWithoutService('redis'));
  it(`a flood of anonymous sessions stops at the limit, and stops no login: ${backend}`, { skip }, async (context) => {
    const { application, statusOf, admittedOf } = await boot(context, { maximumCount: 5 }, { backend, backendOptions });
    const [early, late] = [application.browser(), application.browser()];
    await early.open('/open/keep');
    assert.equal(await admittedOf(12, '/open/keep'), 4);
    assert.equal(await statusOf('/open/keep?size=5000', early), 200);
    assert.equal((await late.open('/open/desk')).url.pathname, '/login/login');
    assert.equal((await logIn(late, 'ann', 'wrong')).url.pathname, '/login/login');
    assert.equal((await logIn(late, 'ann')).url.pathname, '/open/desk');
    await logIn(early, 'ann');
    assert.equal(await admittedOf(3, '/open/keep'), 1);
    assert.deepEqual([await whoIs(early), await whoIs(late)], ['ann', 'ann']);
  });
}

it('sessions give their room back when they expire, and keep it while they are used', async (context) => {
  const { application, admittedOf } = await boot(context, { maximumCount: 3 });
  context.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const regular = application.browser();
  await regular.open('/open/keep');
  assert.equal(await admittedOf(4, '/open/keep'), 2);
  for (let round = 0; round < 2; round++) {
    context.mock.timers.tick(2000_000);
    await regular.open('/');
  }
  assert.equal(await admittedOf(4, '/open/keep'), 2);
});

it('an anonymous session has a largest size, which a flash message fails no request for', async (context) => {
  const { application, statusOf } = await boot(context, { maximumSize: '2K' });
  const browser = application.browser();
  assert.equal(await statusOf('/open/keep?size=3000', browser), 413);
  assert.equal(await statusOf('/open/flash', browser), 200);
  const both = await Promise.all(['a', 'b'].map((key) => statusOf(`/open/keep?size=1200&key=${key}`, browser)));
  assert.deepEqual(both.toSorted(), [200, 413]);
  assert.equal(await statusOf('/open/flash?size=3000', browser), 200);
  assert.deepEqual((await browser.open('/login/login')).texts('li'), ['x']);
  await logIn(browser, 'ann');
  assert.equal(await statusOf('/open/keep?size=3000', browser), 200);
});

it('anonymous sessions leave half of a memory backend to those who are logged in', async (context) => {
  const storage = { backend: 'MemoryBackend', backendOptions: { maximumSize: 2 ** 16 } };
  const { application, admittedOf } = await boot(context, { maximumCount: 0 }, storage);
  const browser = application.browser();
  await logIn(browser, 'ann');
  assert.equal(await admittedOf(30, '/open/keep?size=7000'), 4);
  assert.equal(await whoIs(browser), 'ann');
});

it('the page to return to is kept by the browser, and is never on another site', async (context) => {
  const { application } = await boot(context, { maximumCount: 1 });
  const writes = ['set', 'update'].map((name) => context.mock.method(sessionCache(application.kernel), name));
  const browser = application.browser();
  await browser.open(`/open/desk?text=${'x'.repeat(3000)}`);
  assert.deepEqual(
    writes.map(({ mock }) => mock.callCount()),
    [0, 0],
  );
  assert.equal((await logIn(browser, 'ann')).url.pathname, '/');
  for (const uri of ['//other.test', '/\\other.test', '/\t/other.test', 'https://other.test']) {
    const cookie = `Neos_Flow_Session_ReturnTo=${Buffer.from(uri).toString('base64url')}`;
    assert.equal((await logIn(application.browser({ headers: { cookie } }), 'ann')).url.href, 'http://localhost/');
  }
});
