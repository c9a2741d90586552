import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import type { TestBrowser, TestPage } from '../../src/testing.ts';
import { addAccount, bootSecured, logIn, METHOD, privileges, securedProject } from '../support/security.ts';

const imports = `
  import { ActionController, RestController, Session, skipCsrfProtection } from 'millrace';
  import { Note, Visit } from '../Domain/Model/Note.ts';
  import { NoteRepository, VisitRepository } from '../Domain/Repository/Repositories.ts';`;

const isOwn = 'note.owner == current.securityContext.account.accountIdentifier';

const rootPath = securedProject({
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: {
      [METHOD]: {
        'Acme.Site:Any': { matcher: 'method(Acme\\Site\\Controller\\ApiController->updateAction())' },
        'Acme.Site:Own': { matcher: `method(Acme\\Site\\Controller\\ApiController->updateAction(${isOwn}))` },
      },
    },
    roles: { 'Neos.Flow:AuthenticatedUser': privileges({ 'Acme.Site:Own': 'GRANT' }) },
  }),
  'Classes/Domain/Model/Note.ts': `
    import { entity, validate } from 'millrace';
    @entity() export class Note { @validate('NotEmpty') title = ''; owner = ''; }
    @entity() export class Visit { page = ''; }`,
  'Classes/Domain/Repository/Repositories.ts': `
    import { Repository } from 'millrace';
    import { Note, Visit } from '../Model/Note.ts';
    export class NoteRepository extends Repository<Note> {}
    export class VisitRepository extends Repository<Visit> {}`,
  'Classes/Controller/ApiController.ts': `${imports}
    import { PersistenceManager } from 'millrace';
    export class ApiController extends RestController {
      protected override resourceArgumentName = 'note';
      constructor(private readonly notes: NoteRepository, private readonly manager: PersistenceManager) { super(); }
      showAction(note: Note) { return { ...note }; }
      createAction(note: Note) { this.notes.add(note); return this.manager.identifierOf(note); }
      updateAction(note: Note) { this.notes.update(note); return ''; }
    }`,
  'Classes/Controller/StepController.ts': `${imports}
    export class StepController extends ActionController {
      constructor(private readonly visits: VisitRepository, private readonly session: Session) { super(); }
      beginAction() { this.visits.add(new Visit()); }
      @skipCsrfProtection() finishAction(note: Note) { return note.title; }
      async countAction() { return String(await this.visits.countAll()); }
      searchAction(filter: Record<string, string>) { return this.forward('results', filter); }
      resultsAction(term: string) { return 'Results for ' + term; }
      keepAction(items: Set<unknown>) { this.session.set('items', items); return ''; }
      async keptAction() {
        const items = await this.session.get('items');
        return items instanceof Set ? [...items] : { became: items.constructor.name };
      }
    }`,
  'Resources/Private/Templates/Step/Begin.html':
    '<f:form action="finish" objectName="note"><f:form.textfield property="title" /><button>Finish</button></f:form>',
});

const application = await bootSecured(rootPath);
after(() => application.shutdown());

async function sendJson(browser: TestBrowser, method: string, path: string, data: unknown): Promise<TestPage> {
  const { csrfToken = '' } = (await browser.open('/')).json<{ csrfToken?: string }>();
  const headers = { 'content-type': 'application/json', 'x-flow-csrftoken': csrfToken };
  return browser.open(path, { method, headers, body: JSON.stringify(data) });
}

describe('a condition on an entity that the request changes', async () => {
  await addAccount(application, 'ann');
  const browser = application.browser();
  await logIn(browser, 'ann');

  async function change(owner: string, changes: object): Promise<[number, unknown]> {
    const { body: __identity } = await sendJson(browser, 'POST', '/api/index', { note: { title: 'Old', owner } });
    const { status } = await sendJson(browser, 'PUT', '/api/index', { note: { __identity, ...changes } });
    return [status, (await browser.open(`/api/index?note=${__identity}`)).json()];
  }

  test('admits the owner, whose changes are validated', async () => {
    assert.deepEqual(await change('ann', { title: 'New' }), [200, { title: 'New', owner: 'ann' }]);
    assert.deepEqual(await change('ann', { title: '' }), [400, { title: 'Old', owner: 'ann' }]);
    assert.deepEqual(await change('ann', { title: [] }), [400, { title: 'Old', owner: 'ann' }]);
  });

  test('has to hold for the entity as it is stored', async () => {
    assert.deepEqual(await change('bob', { title: 'New', owner: 'ann' }), [403, { title: 'Old', owner: 'bob' }]);
  });

  test('has to hold for the entity as it is changed', async () => {
    assert.deepEqual(await change('ann', { owner: 'bob' }), [403, { title: 'Old', owner: 'ann' }]);
  });
});

test('the action that shows a failed form again does not write again', async () => {
  const browser = application.browser();
  const form = await browser.open('/step/begin', { method: 'POST' });
  const failed = await form.submit('form', { 'note[title]': '' });
  assert.deepEqual([failed.status, (await browser.open('/step/count')).body], [400, '1']);
});

test("a client's data among the arguments of a forward does not choose its target", async () => {
  const page = await application.browser().open('/step/search?filter[term]=tea&filter[@action]=count');
  assert.equal(page.body, 'Results for tea');
});

test("a client's set in the session does not come back as an instance", async () => {
  const browser = application.browser();
  const items = ['\0millrace', { className: 'Acme\\Site\\Domain\\Model\\Note', state: {} }];
  await sendJson(browser, 'POST', '/step/keep', { items });
  assert.deepEqual((await browser.open('/step/kept')).json(), items);
});
