import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { PasswordHasher } from '../../../src/index.ts';
import { hashingQueue } from '../../../src/web/security/accounts/services.ts';
import { sessionCache } from '../../../src/web/session/services.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { repositoryPath, temporaryFolder, writeFiles } from '../../support/project.ts';
import { addAccount, bootSecured, formProvider, loginForm, securedProject } from '../../support/security.ts';

const basic = {
  provider: 'PersistedUsernamePasswordProvider',
  providerOptions: { lookupProviderName: 'DefaultProvider' },
  token: 'UsernamePasswordHttpBasic',
};
const authentication = {
  providers: { DefaultProvider: formProvider, basic },
  throttling: { perAccountAndAddress: 3, perAccount: 6, perAddress: 8 },
};
const rootPath = securedProject({
  'Configuration/Settings.yaml': JSON.stringify({ Neos: { Flow: { security: { authentication } } } }),
});

const outcomeOf = ({ status, headers }) =>
  status === 429 ? 'throttled' : headers.get('location') === '/' ? 'in' : 'wrong';

async function boot(context, options) {
  const application = await bootSecured(rootPath, undefined, options);
  context.after(() => application.shutdown());
  await addAccount(application, 'ann');
  const send = (name, password, clientAddress = '192.0.2.1') =>
    application.fetch(new Request('http://localhost/login/authenticate', loginForm(name, password)), { clientAddress });
  return { application, send, attempt: async (...values) => outcomeOf(await send(...values)) };
}

describe('failed logins', () => {
  it('lock one name at one address for a while, whether or not the account exists', async (context) => {
    const { send, attempt } = await boot(context);
    for (const name of ['ann', 'ann', 'ann', 'nobody', 'nobody', 'nobody'])
      assert.equal(await attempt(name, 'guess'), 'wrong');
    assert.deepEqual([await attempt('ann'), await attempt('nobody')], ['throttled', 'throttled']);
    const wait = Number((await send('ann')).headers.get('retry-after'));
    assert.ok(wait > 0 && wait <= 900);
    assert.equal(await attempt('ann', undefined, '192.0.2.2'), 'in');
    context.mock.timers.enable({ apis: ['Date'], now: Date.now() + 902_000 });
    assert.equal(await attempt('ann'), 'in');
  });

  it('are forgiven by a success, but only at that address', async (context) => {
    const { attempt } = await boot(context);
    const outcomes = [];
    for (let round = 0; round < 3; round++)
      outcomes.push(await attempt('ann', 'x'), await attempt('ann', 'x'), await attempt('ann'));
    assert.equal(outcomes.join(' '), 'wrong wrong in wrong wrong in wrong wrong throttled');
    assert.equal(await attempt('ann', undefined, '192.0.2.2'), 'throttled');
  });

  it('lock an address that tries many names, and with IPv6 its network', async (context) => {
    const { attempt } = await boot(context);
    for (let index = 0; index < 8; index++) await attempt(`name${index}`, 'guess', `2001:db8::${index}`);
    assert.equal(await attempt('ann', undefined, '2001:0db8:0:0:1:2:3:4'), 'throttled');
    assert.equal(await attempt('ann', undefined, '2001:db8:0:1::1'), 'in');
  });

  it('get no more answers when sent at once, while good requests sent at once all pass', async (context) => {
    const { application, attempt } = await boot(context);
    const browser = application.browser({ headers: { authorization: `Basic ${btoa('ann:ann-secret')}` } });
    const pages = await Promise.all(Array.from({ length: 20 }, () => browser.open('/')));
    assert.deepEqual(new Set(pages.map((page) => page.json().account)), new Set(['ann']));
    const checks = context.mock.method(application.get(PasswordHasher), 'validatePassword');
    const outcomes = await Promise.all(Array.from({ length: 20 }, (_, index) => attempt('ann', `guess${index}`)));
    assert.deepEqual([outcomes.filter((outcome) => outcome === 'wrong').length, checks.mock.callCount()], [3, 3]);
  });

  it('are not checked while they cannot be counted', async (context) => {
    const { application, send } = await boot(context);
    const checks = context.mock.method(application.get(PasswordHasher), 'validatePassword');
    const folder = join(application.kernel.dataPath, 'Persistent/Cache', sessionCache(application.kernel).name);
    // Folders in place of the locks: the counts can be read, but not written.
    for (const digit of '0123456789abcdef') mkdirSync(join(folder, `${digit}.lock`), { recursive: true });
    assert.deepEqual([(await send('ann')).status, checks.mock.callCount()], [503, 0]);
  });

  it('do not include those that an overloaded server turned away', async (context) => {
    const security = { cryptography: { hashingLimits: { concurrent: 1, waiting: 0 } } };
    const { application, send, attempt } = await boot(context, { settings: { Neos: { Flow: { security } } } });
    let finish;
    const busy = hashingQueue(application.kernel).run(() => new Promise((resolve) => (finish = resolve)));
    for (let count = 0; count < 4; count++) {
      const { status, headers } = await send('ann');
      assert.deepEqual([status, headers.get('retry-after')], [503, '5']);
    }
    finish();
    await busy;
    assert.equal(await attempt('ann'), 'in');
  });
});

for (const engine of engines) {
  it(`each account has its own count on ${engine}`, { skip: await skipWithoutDatabase(engine) }, async (context) => {
    const database = await createDatabase(engine);
    const { application, attempt } = await boot(context, { settings: database.settings });
    context.after(() => database.drop());
    await addAccount(application, 'a.nn');
    const outcomes = [];
    for (let round = 0; round < 3; round++) outcomes.push(await attempt('ann', 'guess'), await attempt('a.nn'));
    assert.equal(outcomes.join(' '), 'wrong in wrong in wrong in');
    for (let round = 0; round < 3; round++) await attempt('nobody', 'guess');
    // Whether a spelling shares a count must not tell whether the account exists.
    const otherSpelling = engine === 'mariadb' ? 'throttled' : 'wrong';
    assert.deepEqual(
      [await attempt('ann'), await attempt('ÁNN ', 'guess'), await attempt('NÓBODY ', 'guess')],
      ['throttled', otherSpelling, otherSpelling],
    );
  });
}

it('two processes that share the cache share logins, logouts and the count of failures', async (context) => {
  const dataPath = temporaryFolder();
  const { send, attempt } = await boot(context, { dataPath });
  writeFiles(rootPath, {
    'serve.js': `import { TestApplication } from 'millrace/testing';
      const application = await TestApplication.boot(${JSON.stringify({ rootPath, dataPath })});
      process.send((await application.listen({ port: 0 })).port);`,
  });
  const words = ['--conditions=millrace-source', '--import', 'tsx', join(rootPath, 'serve.js')];
  const child = spawn(process.execPath, words, { cwd: repositoryPath, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  context.after(() => child.kill());
  const [port] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
  const there = (path, init) => fetch(`http://127.0.0.1:${port}${path}`, { ...init, redirect: 'manual' });

  const headers = { cookie: (await send('ann')).headers.getSetCookie()[0].split(';')[0] };
  const { account, csrfToken } = await (await there('/', { headers })).json();
  assert.equal(account, 'ann');
  await there('/login/logout', { method: 'POST', headers: { ...headers, 'x-flow-csrftoken': csrfToken } });
  assert.equal((await (await there('/', { headers })).json()).account, null);

  for (let count = 0; count < 2; count++) assert.equal(await attempt('ann', 'guess', '127.0.0.1'), 'wrong');
  assert.equal(outcomeOf(await there('/login/authenticate', loginForm('ann', 'guess'))), 'wrong');
  assert.equal(await attempt('ann', undefined, '127.0.0.1'), 'throttled');
  assert.equal(outcomeOf(await there('/login/authenticate', loginForm('ann'))), 'throttled');
});
