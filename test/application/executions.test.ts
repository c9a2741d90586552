import assert from 'node:assert/strict';
import { createHook } from 'node:async_hooks';
import { describe, test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { currentExecution } from '../../src/base/execution/execution.ts';
import { httpServer } from '../../src/http/server/services.ts';
import { Account, AccountFactory, AccountRepository, Application, Logger, SecurityContext } from '../../src/index.ts';
import { TestApplication } from '../../src/testing.ts';
import { createProject } from '../support/project.ts';
import { createSite } from '../support/web.ts';

const rootPath = createSite({
  'Classes/Domain/Model/Note.ts': `import { entity } from 'millrace';
    @entity() export class Note { text = ''; }`,
  'Classes/Desk.ts': `import { Application, Database, FlashMessageContainer, PersistenceManager } from 'millrace';
    import { ResourceManager, scope, Session } from 'millrace';
    import { Note } from './Domain/Model/Note.ts';
    @scope('singleton') export class Desk {
      action = (): unknown => 'done';
      onShutdown = (): unknown => undefined;
      constructor(
        readonly application: Application,
        readonly persistence: PersistenceManager,
        readonly database: Database,
        readonly session: Session,
        readonly resources: ResourceManager,
        readonly messages: FlashMessageContainer,
      ) {}
      add() { this.persistence.add(new Note()); }
      notes() { return this.persistence.createQuery(Note).execute().toArray(); }
      initializeObject() {}
      shutdownObject() { return this.onShutdown(); }
    }`,
  'Classes/Controller/DeskController.ts': `import { ActionController } from 'millrace';
    import { Desk } from '../Desk.ts';
    export class DeskController extends ActionController {
      constructor(private readonly desk: Desk) { super(); }
      workAction() { return this.desk.action(); }
    }`,
  'Classes/Command/DeskCommandController.ts': `import { Application, CommandController } from 'millrace';
    export class DeskCommandController extends CommandController {
      constructor(private readonly application: Application) { super(); }
      contextCommand() { return this.application.run(() => this.application.context); }
    }`,
});

async function boot(context, http = { timeout: 30 }) {
  const application = await TestApplication.boot({ rootPath, settings: { Neos: { Flow: { http } } } });
  context.after(() => application.shutdown());
  const desk = application.get('Acme\\Site\\Desk');
  const logged = context.mock.method(application.get(Logger), 'error', () => {});
  const post = (action) => {
    desk.action = action;
    return application.browser().open('/desk/work', { method: 'POST' });
  };
  return {
    application,
    desk,
    post,
    errors: () => logged.mock.calls.map(({ arguments: [, data] }) => data.error),
    count: async () => (await application.run(() => desk.notes())).length,
    /** Does the work as a timer would that an action has left behind. */
    async afterRequest(work, prepare = () => {}) {
      const gate = deferred();
      let late;
      await post(async () => {
        const prepared = await prepare();
        late = gate.then(() => work(prepared));
        return 'queued';
      });
      gate.resolve();
      await late;
      await nextTurn();
    },
  };
}

function deferred() {
  let resolve;
  return Object.assign(new Promise((settle) => (resolve = settle)), { resolve });
}

const codesOf = (errors) => errors.map((error) => error?.code);

describe('a change after the end', () => {
  const lost = {
    add: (desk) => desk.add(),
    update: (desk, note) => desk.persistence.update(Object.assign(note, { text: 'late' })),
    remove: (desk, note) => desk.persistence.remove(note),
    'an import': (desk) => desk.resources.importResourceFromContent('text', 'late.txt'),
    'a transaction that writes no entities': (desk) => desk.database.transaction(() => desk.add()),
    'a flash message': (desk) => desk.messages.add('Saved'),
    'a change of the session': (desk) => assert.throws(() => desk.session.set('a', 1), { code: 'SESSION_UNAVAILABLE' }),
  };
  for (const [name, change] of Object.entries(lost)) {
    test(`is logged and not written: ${name}`, async (context) => {
      const { application, desk, afterRequest, errors } = await boot(context);
      await application.run(() => desk.add());
      await afterRequest(
        ([note]) => change(desk, note),
        () => desk.notes(),
      );
      assert.deepEqual(codesOf(errors()), ['EXECUTION_ENDED']);
      assert.match(errors()[0].hint, /application\.run/);
      assert.deepEqual(await application.run(async () => (await desk.notes()).map(({ text }) => text)), ['']);
    });
  }

  const written = {
    persistAll: (desk) => (desk.add(), desk.persistence.persistAll()),
    transaction: (desk) => desk.persistence.transaction(async () => (desk.add(), await nextTurn(), await nextTurn())),
    run: (desk) => desk.application.run(() => desk.add()),
    SQL: (desk) => desk.database.execute("INSERT INTO acme_site_domain_model_note VALUES ('1', '')"),
  };
  for (const [name, change] of Object.entries(written)) {
    test(`is written by work that commits it itself: ${name}`, async (context) => {
      const { desk, afterRequest, errors, count } = await boot(context);
      await afterRequest(() => change(desk));
      assert.deepEqual([await count(), errors()], [1, []]);
    });
  }

  test('is logged when it comes after the commit, from a streamed body or a listener that never stops', async (context) => {
    const { desk, post, errors, count } = await boot(context);
    const page = await post(async function* () {
      yield `${(await desk.notes()).length}`;
      desk.add();
    });
    await nextTurn();
    desk.persistence.addCommitListener({ afterCommit: () => desk.add() });
    await post(() => (desk.add(), 'added'));
    assert.deepEqual([page.body, await count()], ['0', 1 + 8]);
    assert.deepEqual(codesOf(errors()), ['EXECUTION_ENDED', 'EXECUTION_ENDED']);
    assert.match(errors()[0].message, /Model\\Note was not written/);
  });

  test('is logged for an action that has timed out', async (context) => {
    const { desk, post, errors, count } = await boot(context, { timeout: 0.02 });
    const gate = deferred();
    const page = await post(async () => {
      await gate;
      desk.session.set('wasAvailable', desk.session.isAvailable);
      desk.add();
      await new Promise(() => {});
    });
    gate.resolve();
    await nextTurn();
    await nextTurn();
    assert.deepEqual([page.status, await count()], [503, 0]);
    assert.deepEqual(codesOf(errors()), ['HTTP_TIMEOUT', 'EXECUTION_ENDED', 'EXECUTION_ENDED']);
  });

  test('does not take the changes of a failed run with it', async (context) => {
    const { application, desk, errors, count } = await boot(context);
    let late;
    const failing = application.run(() => {
      desk.add();
      late = nextTurn().then(() => desk.persistence.persistAll());
      throw new Error('failed');
    });
    await assert.rejects(failing, /failed/);
    await late;
    assert.deepEqual([await count(), errors()], [0, []]);
  });
});

describe('Application', () => {
  test('is injected into what starts with it, and into commands', async (context) => {
    const { application, desk } = await boot(context);
    assert.equal(desk.application, application);
    assert.equal(application.get(Application), application);
    assert.equal((await application.runCommand(['desk:context'])).output, 'Testing\n');
  });

  test('runs work apart from the request that calls it', async (context) => {
    const { application, desk, post, count } = await boot(context);
    const ids = [];
    const page = await post(async () => {
      desk.add();
      ids.push(currentExecution().id, await application.run(() => (desk.add(), currentExecution().id)));
      throw new Error('failed');
    });
    assert.deepEqual([page.headers.get('x-request-id'), await count()], [ids[0], 1]);
    assert.notEqual(ids[0], ids[1]);
  });

  test('lets runs finish before it shuts down, also one that starts meanwhile', async (context) => {
    const { application, desk } = await boot(context);
    const events = [];
    const work = (name) => application.run(() => nextTurn().then(() => desk.add())).then(() => events.push(name));
    desk.onShutdown = () => {
      events.push('shutdownObject');
      void work('second');
    };
    void work('first');
    await Promise.race([application.shutdown(), application.shutdown()]);
    assert.deepEqual(events, ['first', 'shutdownObject', 'second']);
  });

  test('gives up on a run that outlasts the timeout, and does not wait for the one that stops it', async (context) => {
    const { application, errors } = await boot(context, { server: { shutdownTimeout: 0.01 } });
    let signal;
    void application.run(() => new Promise(() => (signal = currentExecution().signal)));
    await application.run(() => application.shutdown());
    assert.deepEqual([signal.aborted, errors().length], [true, 1]);
  });
});

test('a request without a session or credentials allocates no promise', async (context) => {
  const providers = { DefaultProvider: { provider: 'PersistedUsernamePasswordProvider' } };
  const settings = { Neos: { Flow: { security: { authentication: { providers } } } } };
  const application = await TestApplication.boot({ rootPath, settings });
  context.after(() => application.shutdown());
  await application.browser().open('/desk/work');
  for (const cookie of [undefined, 'theme=dark']) {
    let promises = 0;
    let body;
    const incoming = { method: 'GET', url: '/desk/work', headers: { host: 'localhost', cookie }, socket: {} };
    const outgoing = { writeHead() {}, end: (sent) => (body = sent) };
    const hook = createHook({ init: (_, type) => type === 'PROMISE' && promises++ }).enable();
    httpServer(application.kernel).handler(incoming, outgoing);
    hook.disable();
    assert.deepEqual([body, promises], ['done', 0]);
  }
});

test('two applications in one process each keep their own roles and visitors', async (context) => {
  const bootWith = async (role) => {
    const files = { 'Configuration/Policy.yaml': `roles: { '${role}': {} }` };
    const application = await TestApplication.boot({ rootPath: createProject(files) });
    context.after(() => application.shutdown());
    return application;
  };
  const [shop, office] = [await bootWith('Acme.Shop:Buyer'), await bootWith('Acme.Shop:Clerk')];
  const roleIdentifiers = ['Acme.Shop:Buyer', 'Acme.Shop:Clerk'];
  const made = await shop.get(AccountFactory).createAccountWithPassword('ann', 'a password', ['Acme.Shop:Buyer']);
  const constructed = await shop.run(() => Object.assign(new Account(), { roleIdentifiers }));
  assert.deepEqual(Object.keys(made.roles), ['Acme.Shop:Buyer']);
  await shop.run(() => shop.get(AccountRepository).add(made));
  const read = await office.run(() => shop.get(AccountRepository).findAll().first());
  for (const account of [constructed, read]) assert.deepEqual(Object.keys(account.roles), ['Acme.Shop:Buyer']);

  const isKnown = (application) => application.get(SecurityContext).isAuthenticated;
  assert.deepEqual(await shop.runAs({ account: made }, () => [shop, office].map(isKnown)), [true, false]);
});

test('two applications with the same classes each get their own advice and injected fields', async (context) => {
  const shared = createSite({
    'Classes/Vault.ts': `import { Application, inject } from 'millrace';
      export class Vault {
        @inject() application!: Application;
        open() { return this.application; }
      }`,
    'Configuration/Policy.yaml': `
privilegeTargets:
  'Neos\\Flow\\Security\\Authorization\\Privilege\\Method\\MethodPrivilege':
    'Acme.Site:Open': { matcher: 'method(Acme\\Site\\Vault->open())' }
roles:
  'Acme.Site:Keeper': { privileges: [{ privilegeTarget: 'Acme.Site:Open', permission: GRANT }] }`,
  });
  const applications = [
    await TestApplication.boot({ rootPath: shared }),
    await TestApplication.boot({ rootPath: shared }),
  ];
  for (const application of applications) context.after(() => application.shutdown());
  const openAs = (application, roles) =>
    application.runAs({ roles }, () => application.get('Acme\\Site\\Vault').open());
  for (const application of applications) {
    assert.ok((await openAs(application, ['Acme.Site:Keeper'])) === application);
    await assert.rejects(openAs(application, []), { code: 'ACCESS_DENIED' });
  }
  await applications[1].shutdown();
  assert.ok((await openAs(applications[0], ['Acme.Site:Keeper'])) === applications[0]);
});
