// Two processes with their own folders, which share nothing but a database, Redis and S3.
import assert from 'node:assert/strict';
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join, resolve } from 'node:path';
import { describe, it } from 'node:test';
import S3rver from 's3rver';
import { connectionOptionsOf } from '../../src/data/database/connection-settings.ts';
import { Database } from '../../src/data/database/database.ts';
import { TestBrowser } from '../../src/tools/testing/test-browser.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../support/databases.ts';
import { Installation } from '../support/deployment.ts';
import { notesFiles } from '../support/deployed-notes.ts';
import { temporaryFolder, writeFiles } from '../support/project.ts';
import { serviceUrls, skipWithoutService } from '../support/services.ts';

const CREDENTIALS = '__authentication[Neos][Flow][Security][Authentication][Token][UsernamePassword]';
const MIGRATIONS = 'Packages/Acme.Notes/Migrations';

const built = await Installation.build({
  ...notesFiles,
  'Packages/Acme.Notes/Classes/Controller/LoginController.ts': `
    import { AuthenticationController } from 'millrace';
    export class LoginController extends AuthenticationController {
      protected onAuthenticationSuccess(interceptedUri: string | undefined) { return this.redirectToUri(interceptedUri!); }
    }`,
  'Packages/Acme.Notes/Classes/Command/WriterCommandController.ts': `
    import { AccountFactory, AccountRepository, CommandController } from 'millrace';
    export class WriterCommandController extends CommandController {
      constructor(private readonly factory: AccountFactory, private readonly accounts: AccountRepository) { super(); }
      async addCommand() { this.accounts.add(await this.factory.createAccountWithPassword('ann', 'secret', ['Acme.Notes:Writer'])); }
    }`,
  'Packages/Acme.Notes/Resources/Private/Templates/Login/Login.html': `<f:form action="authenticate">
    <input name="${CREDENTIALS}[username]"><input name="${CREDENTIALS}[password]"></f:form>`,
  'Configuration/Policy.yaml': `
privilegeTargets:
  'Neos\\Flow\\Security\\Authorization\\Privilege\\Method\\MethodPrivilege':
    'Acme.Notes:Write': { matcher: 'method(Acme\\Notes\\Controller\\NoteController->(new|create|delete)Action())' }
roles:
  'Acme.Notes:Writer': { privileges: [{ privilegeTarget: 'Acme.Notes:Write', permission: GRANT }] }`,
});

/** Gives each request to the server that did not get the last one. */
async function startRoundRobin(test, servers) {
  let turn = 0;
  const balancer = createServer((incoming, outgoing) => {
    const { method, url: path, headers } = incoming;
    const forwarded = request(servers[turn++ % servers.length].url, { method, path, headers, agent: false });
    forwarded.on('response', (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.rawHeaders)));
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  await once(balancer.listen(0, '127.0.0.1'), 'listening');
  test.after(() => balancer.close().closeAllConnections());
  return `http://127.0.0.1:${balancer.address().port}/`;
}

async function startS3(test) {
  const configureBuckets = [{ name: 'uploads' }];
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: temporaryFolder(),
    configureBuckets,
  });
  const endpoint = `http://127.0.0.1:${(await s3.run()).port}`;
  test.after(() => Promise.all([s3.close(), s3.httpServer?.closeAllConnections()]));
  return { endpoint, bucket: 'uploads', region: 'us-east-1', credentials: { key: 'S3RVER', secret: 'S3RVER' } };
}

async function startMachines(test, engine) {
  const database = await createDatabase(engine);
  test.after(database.drop);
  const redis = { backend: 'RedisBackend', backendOptions: { url: serviceUrls.redis, defaultLifetime: 600 } };
  const entryPointOptions = { uri: 'login/login' };
  const provider = { provider: 'PersistedUsernamePasswordProvider', entryPoint: 'WebRedirect', entryPointOptions };
  const storage = { storage: 'Millrace\\S3Storage', storageOptions: await startS3(test) };
  const settings = {
    ...database.settings.Neos.Flow,
    cache: { applicationIdentifier: randomUUID() },
    session: { inactivityTimeout: 600 },
    security: {
      cryptography: { encryptionKey: randomBytes(48).toString('base64') },
      authentication: { providers: { DefaultProvider: provider } },
    },
    resource: { storages: { defaultPersistentResourcesStorage: storage } },
  };
  const caches = { Default: redis };
  const machines = [built.copy(settings, caches), built.copy(settings, caches)];
  await machines[0].run('schema:update');
  const [one, other] = await Promise.all([...machines.map((each) => each.serve(test)), machines[1].run('writer:add')]);
  return { machines, servers: [one, other], url: await startRoundRobin(test, [one, other]) };
}

describe('two machines behind a round-robin', { concurrency: true }, async () => {
  for (const engine of ['postgresql', 'mariadb']) {
    const skip = (await skipWithoutDatabase(engine)) || (await skipWithoutService('redis'));
    it(`on ${engine}`, { skip }, async (test) => {
      const { machines, servers, url } = await startMachines(test, engine);
      let note, cookie;
      const send = (sent) => ((cookie = sent.headers.get('cookie')), fetch(sent, { redirect: 'manual' }));
      const browser = new TestBrowser(send, url, {});
      const onBoth = async (path) => [await browser.open(path), await browser.open(path)];
      const statusesOf = async (path) => (await onBoth(path)).map(({ status }) => status);
      const write = async (title, content) => {
        const values = { 'note[title]': title, 'note[attachment]': new File([content], 'File.txt') };
        return (await browser.open('note/new')).submit('form', values);
      };

      await test.test('take turns', async () => {
        const pids = (await onBoth('probe/pid')).map(({ body }) => Number(body));
        assert.deepEqual(
          pids,
          servers.map(({ process }) => process.child.pid),
        );
      });

      await test.test('share a login, and the request that it interrupted', async () => {
        const login = await browser.open('note/new');
        const values = { [`${CREDENTIALS}[username]`]: 'ann', [`${CREDENTIALS}[password]`]: 'secret' };
        const pages = [login, await login.submit('form', values), ...(await onBoth('note/new'))];
        assert.deepEqual(
          pages.map((page) => page.url.pathname),
          ['/login/login', '/note/new', '/note/new', '/note/new'],
        );
      });

      await test.test('share a form, its flash message and its new slug', async () => {
        assert.deepEqual(await statusesOf('notes/first-snow'), [404, 404]);
        note = await write('First snow', 'white');
        assert.deepEqual(
          [note.status, note.url.pathname, note.texts('li')],
          [200, '/notes/first-snow', ['Saved First snow.']],
        );
        for (const page of await onBoth(note.url))
          assert.deepEqual([page.texts('h1'), page.texts('li')], [['First snow'], []]);
      });

      await test.test('share an upload, which neither keeps', async () => {
        assert.deepEqual(
          (await onBoth(note.attributes('#attachment', 'href')[0])).map(({ body }) => body),
          ['white', 'white'],
        );
        assert.ok(machines.every(({ rootPath }) => !existsSync(join(rootPath, 'Data/Persistent'))));
      });

      await test.test('forget a deleted slug and file, and give the slug to a new entity', async () => {
        assert.equal((await note.submit('form')).body, 'deleted');
        assert.deepEqual(await statusesOf(note.attributes('#attachment', 'href')[0]), [404, 404]);
        assert.deepEqual(await statusesOf(note.url), [404, 404]);
        const successor = await write('First Snow!', 'grey');
        assert.equal(successor.url.pathname, '/notes/first-snow');
        for (const page of await onBoth(note.url)) assert.deepEqual(page.texts('h1'), ['First Snow!']);
      });

      await test.test('share a cache, flushed by a request or by the command', async () => {
        const counts = async () => (await onBoth('probe/count')).map(({ body }) => body);
        assert.deepEqual(await counts(), ['1', '2']);
        await browser.open('probe/flush');
        assert.deepEqual(await counts(), ['1', '2']);
        await machines[0].run('cache:flush');
        assert.deepEqual(await counts(), ['1', '2']);
      });

      await test.test('share a logout', async () => {
        const headers = { cookie };
        const replay = () =>
          Promise.all(servers.map(async (server) => (await server.send('note/new', { headers })).status));
        assert.deepEqual(await replay(), [200, 200]);
        await (await browser.open('note/new')).submit('#logout');
        assert.deepEqual(await replay(), [303, 303]);
      });
    });
  }
});

describe('two processes that migrate at once', { concurrency: true }, async () => {
  for (const engine of engines) {
    it(`apply each migration once, on ${engine}`, { skip: await skipWithoutDatabase(engine) }, async (test) => {
      const { url, settings, drop } = await createDatabase(engine);
      const database = new Database(connectionOptionsOf({ url }, resolve, '.'));
      test.after(() => database.close().then(drop));
      const machines = [built.copy(settings.Neos.Flow), built.copy(settings.Neos.Flow)];
      await machines[0].run('migration:generate');
      const numbers = Array.from({ length: 20 }, (_, index) => index + 10);
      for (const number of numbers) {
        const sql =
          number === 10
            ? 'CREATE TABLE runs (n INT); INSERT INTO runs VALUES (10);'
            : `INSERT INTO runs VALUES (${number});`;
        writeFiles(machines[0].rootPath, {
          [`${MIGRATIONS}/Version999901010000${number}.sql`]: `-- migrate:up\n${sql}`,
        });
      }
      cpSync(...machines.map(({ rootPath }) => join(rootPath, MIGRATIONS)), { recursive: true });

      const printed = await Promise.all(machines.map((machine) => machine.run('migration:run')));
      assert.equal(printed.join('').match(/^Ran /gm).length, 1 + numbers.length);
      assert.deepEqual(
        (await database.query('SELECT n FROM runs ORDER BY n')).map(({ n }) => n),
        numbers,
      );
      assert.doesNotMatch(printed.join(''), /differs/);
    });
  }
});
