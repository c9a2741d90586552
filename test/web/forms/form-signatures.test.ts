import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { hashService } from '../../../src/core/signing/services.ts';
import {
  addAccount,
  bootSecured,
  formProvider,
  logIn,
  PASSWORD,
  securedProject,
  USERNAME,
} from '../../support/security.ts';

const noteForm = (id, attributes, more = '') =>
  `<f:form id="${id}" ${attributes} objectName="note" object="{note}"><f:form.textfield property="title" />${more}</f:form>`;

const LOGIN_FORM = `<f:form action="authenticate" controller="Login">
  <input name="${USERNAME}"><input type="password" name="${PASSWORD}"></f:form>`;

const templates = {
  Edit: [
    noteForm('plain', 'action="update"'),
    noteForm('uri', 'actionUri="update"'),
    noteForm('forwarded', 'action="relay"'),
    noteForm('get', 'action="preview" method="get"'),
    noteForm('one', 'action="update" additionalActions="preview"'),
    noteForm('several', `action="update" additionalActions="{0: 'preview', 1: {action: 'like', method: 'patch'}}"`),
    noteForm('button', 'action="update"', `<button formaction="{f:uri.action(action: 'preview')}">Preview</button>`),
    noteForm('rest', 'action="index" controller="Api"', '<input type="hidden" name="__method" value="PUT">'),
    noteForm('admin', 'action="update" controller="Open"'),
    '<f:form id="search" action="find" method="get"><f:form.textfield name="count" /></f:form>',
  ].join(''),
  Part: noteForm('part', 'action="update" arguments="{note: note}"'),
  List: `<f:widget.paginate objects="{0: 'a', 1: 'b'}" as="rows" configuration="{itemsPerPage: 1}" widgetId="rows">
    <h1>{rows.0}</h1><f:form action="find"><f:form.textfield name="count" /></f:form></f:widget.paginate>`,
  New: '<f:form action="save" objectName="note"><f:form.textfield property="title" /></f:form>',
  First: `<f:form id="pin" action="second"><f:form.textfield name="name" /><f:form.password name="pin" />
    <input type="password" name="code"><input name="plain"></f:form>
    <f:form id="needed" action="unlock"><f:form.password name="pin" /></f:form>`,
  Second: `<h1>{seen}</h1><f:link.action action="first" addQueryString="true">Again</f:link.action>
    <f:form action="find"><f:form.textfield name="count" /></f:form>`,
};
templates.Unlock = `${templates.Second}<aside>${LOGIN_FORM}</aside>`;

const imports = `import { ActionController, Dispatcher, PersistenceManager, RestController, type Integer } from 'millrace';
  import { Note } from '../Domain/Model/Note.ts';`;

const rootPath = securedProject({
  ...Object.fromEntries(
    Object.entries(templates).map(([name, html]) => [`Resources/Private/Templates/Note/${name}.html`, html]),
  ),
  'Classes/Domain/Model/Note.ts': `import { entity } from 'millrace';
    @entity() export class Note { title = 'stored'; remark = ''; }`,
  'Classes/Controller/NoteController.ts': `${imports}
    export class NoteController extends ActionController {
      constructor(private readonly persistence: PersistenceManager, private readonly dispatcher: Dispatcher) { super(); }
      addAction() { const note = new Note(); this.persistence.add(note); return this.persistence.identifierOf(note)!; }
      newAction() {}
      listAction() {}
      editAction(note: Note) { this.view.assign('note', note); }
      partAction(note: Note) { this.view.assign('note', note); }
      relayAction() { return this.forward('update', this.request.arguments); }
      updateAction(note: Note) { return 'update ' + note.title; }
      previewAction(note: Note) { return 'preview ' + note.title; }
      likeAction(note: Note) { return 'like ' + note.title; }
      protected initializeSaveAction() { this.mapping('note').allowModification().allowProperties('remark'); }
      saveAction(note: Note) { return 'save ' + note.title + note.remark; }
      findAction(count: Integer) { return 'found ' + count; }
      hostAction() {
        const options = { packageKey: 'Acme.Site', controllerName: 'Note', actionName: 'part' };
        return this.dispatcher.dispatch(this.request.createSubRequest('--part', options));
      }
      firstAction() {}
      secondAction() { this.view.assign('seen', Object.values(this.request.arguments).join()); }
      unlockAction(pin: string) {}
    }
    export class OpenController extends ActionController { updateAction(note: Note) { return 'open ' + note.title; } }
    export class ApiController extends RestController {
      protected override readonly resourceArgumentName = 'note';
      protected override initializeUpdateAction() {}
      updateAction(note: Note) { return 'put ' + note.title; }
    }`,
});
const requestPatterns = {
  own: {
    pattern: 'ControllerObjectName',
    patternOptions: { controllerObjectNamePattern: '.*(Login|Note|Api)Controller' },
  },
};
const application = await bootSecured(
  rootPath,
  { authentication: { providers: { DefaultProvider: { ...formProvider, requestPatterns } } } },
  { settings: { Neos: { Flow: { i18n: { availableLocales: ['en', 'de'], detection: { acceptLanguage: true } } } } } },
);
after(() => application.shutdown());

const browser = application.browser();
const note = (await browser.open('/note/add', { method: 'POST' })).body;
const page = await browser.open(`/note/edit?note=${note}`);
const CHANGE = { 'note[title]': 'new' };

function hiddenFieldsOf(shown, selector) {
  const [names, values] = ['name', 'value'].map((name) => shown.attributes(`${selector} [type=hidden]`, name));
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

/** The body, or the code of the error. */
async function send(path, fields, { method = 'POST', client = browser } = {}) {
  const values = new URLSearchParams(fields);
  const headers = { accept: 'application/json' };
  const answer = await client.open(method === 'GET' ? `${path}?${values}` : path, {
    method,
    headers,
    body: method === 'GET' ? undefined : values,
  });
  return answer.status === 200 ? answer.body : `${answer.status} ${answer.json().code}`;
}
const sendForm = (id, path, options?) => send(path, { ...hiddenFieldsOf(page, `#${id}`), ...CHANGE }, options);
const REFUSED = '400 MVC_FORM_OUTDATED';

describe("a form's fields", () => {
  it('count at its own target, however that is given', async () => {
    const answers = { plain: 'update', uri: 'update', forwarded: 'update', get: 'preview', rest: 'put' };
    for (const [id, answer] of Object.entries(answers)) {
      assert.equal((await page.submit(`#${id}`, CHANGE)).body, `${answer} new`, id);
    }
    assert.equal(await sendForm('plain', '/Note/UPDATE/?more=1'), 'update new');
  });

  it('count at no other action, and by no other method', async () => {
    assert.equal(await sendForm('plain', '/note/like'), REFUSED);
    assert.equal(await sendForm('plain', '/note/relay'), REFUSED);
    assert.equal(await sendForm('uri', '/open/update'), REFUSED);
    for (const method of ['GET', 'PUT']) assert.equal(await sendForm('plain', '/note/update', { method }), REFUSED);
    assert.equal(await sendForm('get', '/note/preview'), REFUSED);
    assert.equal(await sendForm('rest', '/api/index', { method: 'PATCH' }), REFUSED);
  });

  it('count at the further targets that the template names', async () => {
    for (const id of ['one', 'several', 'button']) {
      assert.equal(await sendForm(id, '/note/preview'), 'preview new', id);
      assert.equal(await sendForm(id, '/note/update'), 'update new', id);
      assert.equal(await sendForm(id, '/note/like'), REFUSED, id);
    }
    assert.equal(await sendForm('several', '/note/like', { method: 'PATCH' }), 'like new');
  });

  it('count in their own sub-request, for its own action', async () => {
    const host = await browser.open(`/note/host?--part[note]=${note}`);
    const [target] = host.attributes('form', 'action');
    const fields = { ...hiddenFieldsOf(host, 'form'), '--part[note][title]': 'new' };
    assert.equal(await send(target, fields), 'update new');
    assert.equal(await send(target, { ...fields, '--part[@action]': 'like' }), REFUSED);
    assert.equal(await send(target.replace('=update', '=like'), fields), REFUSED);
  });

  it('count for the account that saw them, at an action of another provider too', async () => {
    const [ann, ben] = [application.browser(), application.browser()];
    for (const [name, client] of Object.entries({ ann, ben })) {
      await addAccount(application, name);
      await logIn(client, name);
    }
    const shown = await ann.open(`/note/edit?note=${note}`);
    const __csrfToken = (await ben.open('/')).json().csrfToken;
    for (const [id, path] of Object.entries({ plain: '/note/update', admin: '/open/update' })) {
      const fields = { ...hiddenFieldsOf(shown, `#${id}`), ...CHANGE };
      assert.match(await send(path, fields, { client: ann }), / new$/);
      assert.equal(await send(path, { ...fields, __csrfToken }, { client: ben }), REFUSED);
      assert.equal(await send(path, fields), REFUSED);
    }
    const anonymous = { ...hiddenFieldsOf(page, '#plain'), ...CHANGE, __csrfToken };
    assert.equal(await send('/note/update', anonymous, { client: ben }), 'update new');
    assert.equal(
      await send('/note/find', { ...hiddenFieldsOf(shown, '#search'), count: 1 }, { method: 'GET' }),
      'found 1',
    );
  });

  it('do not add to what a controller allows of an entity that the form did not show', async () => {
    const fields = { ...hiddenFieldsOf(await browser.open('/note/new'), 'form'), 'note[__identity]': note };
    assert.equal(await send('/note/save', { ...fields, 'note[remark]': '!' }), 'save stored!');
    assert.equal(await send('/note/save', { ...fields, ...CHANGE }), '400 MAPPING_NOT_ALLOWED');
  });
});

describe('a form that names no target, as those of the last release', () => {
  const sign = (data, purpose) => ({ [purpose]: hashService(application.kernel).sign(data, purpose) });
  const referrer = sign(
    { packageKey: 'Acme.Site', controllerName: 'Note', actionName: 'new', arguments: {}, identity: '' },
    '__referrer',
  );
  const fields = sign({ note: { title: {} }, count: {} }, '__trustedProperties');

  it("asks to reload the page, in the visitor's language", async () => {
    for (const [language, text] of Object.entries({ en: /Reload the page/, de: /Laden Sie die Seite neu/ })) {
      for (const signed of [referrer, fields]) {
        const body = new URLSearchParams({ ...signed, ...CHANGE });
        const answer = await browser.open('/note/update', {
          method: 'POST',
          body,
          headers: { 'accept-language': language },
        });
        assert.equal(answer.status, 400);
        assert.match(answer.body, text);
      }
    }
  });

  it('still works as the bookmark of a search', async () => {
    assert.equal(await send('/note/find', { ...referrer, ...fields, count: 2 }, { method: 'GET' }), 'found 2');
  });
});

it('a form in a widget comes back on the page of the list where it was', async () => {
  const failed = await (await browser.open('/note/list?--rows[currentPage]=2')).submit('form', { count: 'many' });
  assert.deepEqual([failed.texts('h1'), failed.attributes('[aria-invalid]', 'value')], [['b'], ['many']]);
  assert.equal((await failed.submit('form', { count: 3 })).body, 'found 3');
});

describe('a page that was posted to', () => {
  const typed = { name: 'kim', pin: 'first-secret', code: 'second-secret', plain: 'third-secret' };
  const readable = (shown) => {
    const payloads = Object.values(hiddenFieldsOf(shown, 'form')).map((value) =>
      Buffer.from(value.split('.')[0], 'base64url'),
    );
    return [...payloads, ...shown.attributes('a', 'href')].join();
  };

  it('shows no secret in its links and hidden fields, and gets no password when its form fails', async () => {
    const second = await (await browser.open('/note/first')).submit('#pin', typed);
    const failed = await second.submit('form', { count: 'many' });
    assert.deepEqual([failed.status, failed.texts('h1')], [400, ['kim,third-secret']]);
    for (const shown of [second, failed, await failed.submit('form')]) {
      assert.deepEqual(shown.attributes('a', 'href'), ['http://localhost/note/first?name=kim']);
      assert.doesNotMatch(readable(shown), /secret/);
    }
  });

  it('takes all that no form vouches for as secret', async () => {
    const second = await browser.open('/note/second?page=2', { method: 'POST', body: new URLSearchParams(typed) });
    assert.deepEqual(second.attributes('a', 'href'), ['http://localhost/note/first?page=2']);
    assert.doesNotMatch(readable(second), /secret/);
  });

  it("answers with its form's errors if it cannot do without the password", async () => {
    const unlocked = await (await browser.open('/note/first')).submit('#needed', { pin: 'secret' });
    const failed = await unlocked.submit('form', { count: 'many' });
    assert.equal(failed.status, 400);
    assert.match(failed.texts('h1')[0], /"count" is invalid/);
    const login = await unlocked.submit('aside form', { [USERNAME]: 'nobody', [PASSWORD]: 'wrong' });
    assert.deepEqual([login.status, login.texts('h1')], [400, ['The username or password is wrong.']]);
  });
});
