import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import { bootSite } from '../../support/web.ts';

const routes = `
- uriPattern: 'api/notes'
  defaults: { '@package': Acme.Site, '@controller': Api }
- uriPattern: 'api/notes/{note.__identity}'
  defaults: { '@package': Acme.Site, '@controller': Api }
`;

const imports = `
  import { ActionController, ignoreValidation, JsonView, RestController } from 'millrace';
  import { Note } from '../Domain/Model/Note.ts';
  import { NoteRepository } from '../Domain/Repository/NoteRepository.ts';`;

const files = {
  'Classes/Domain/Model/Note.ts': `
    import { entity, validate } from 'millrace';
    @entity() export class Note {
      @validate('StringLength', { minimum: 3 }) title = '';
      private token = 'secret';
    }`,
  'Classes/Domain/Repository/NoteRepository.ts': `
    import { Repository } from 'millrace';
    import { Note } from '../Model/Note.ts';
    export class NoteRepository extends Repository<Note> {}`,
  'Classes/Controller/NoteController.ts': `${imports}
    export class NoteController extends ActionController {
      constructor(private readonly notes: NoteRepository) { super(); }
      newAction() {}
      createAction(note: Note) { this.notes.add(note); return this.redirect('edit', { note }); }
      @ignoreValidation('note') editAction(note: Note) { this.view.assign('note', note); }
      updateAction(note: Note) { this.notes.update(note); return this.redirect('edit', { note }); }
    }`,
  'Classes/Controller/ApiController.ts': `${imports}
    export class ApiController extends RestController {
      protected override resourceArgumentName = 'note';
      protected override supportedMediaTypes = ['application/json'];
      protected override defaultViewObjectName = JsonView;
      constructor(private readonly notes: NoteRepository) { super(); }
      listAction() { this.view.assign('value', this.notes.findAll()); }
      showAction(note: Note) { this.view.assign('value', note); }
      createAction(note: Note) {
        this.notes.add(note);
        this.response.status = 201;
        (this.view as JsonView).setConfiguration({ value: { _exposeObjectIdentifier: true } }).assign('value', note);
      }
      updateAction(note: Note) { this.notes.update(note); this.response.status = 204; }
      deleteAction(note: Note) { this.notes.remove(note); this.response.status = 204; }
    }`,
  'Resources/Private/Templates/Note/New.html':
    '<f:form action="create" objectName="note"><f:form.textfield property="title" /></f:form>',
  'Resources/Private/Templates/Note/Edit.html':
    '<f:form action="update" objectName="note" object="{note}"><f:form.textfield property="title" /></f:form>',
};

const { kernel, send } = await bootSite(files, {}, routes);
after(() => kernel.shutdown());

const sendJson = (method, path, data) =>
  send(path, { method, body: JSON.stringify(data), headers: { 'content-type': 'application/json' } });
const stored = async () => (await send('/api/notes')).json();

async function submit(page, values, headers) {
  const html = (await page.clone().text()).replaceAll('&amp;', '&');
  const attribute = (tag, name) => new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? '';
  const fields = html.match(/<input[^>]*>/g).map((tag) => [attribute(tag, 'name'), attribute(tag, 'value')]);
  const body = new URLSearchParams({ ...Object.fromEntries(fields), ...values });
  return send(attribute(html, 'action'), { method: 'POST', body, headers });
}

describe('a REST controller', () => {
  test('chooses the action by method, and shows no private field', async () => {
    const created = await sendJson('POST', '/api/notes', { note: { title: 'First' } });
    const { __identity, ...rest } = await created.json();
    assert.deepEqual([created.status, rest], [201, { title: 'First' }]);
    const path = `/api/notes/${__identity}`;
    assert.equal((await sendJson('PUT', path, { note: { title: 'Changed' } })).status, 204);
    assert.deepEqual(await (await send(path)).json(), { title: 'Changed' });
    assert.equal((await send(path, { method: 'DELETE' })).status, 204);
    assert.equal((await send(path)).status, 404);
  });

  test('answers invalid data with its errors, and saves nothing', async () => {
    const response = await sendJson('POST', '/api/notes', { note: { title: 'x' } });
    const { errors } = await response.json();
    assert.deepEqual([response.status, Object.keys(errors)], [400, ['note.title']]);
    assert.match(errors['note.title'][0].message, /3/);
    assert.deepEqual(await stored(), []);
  });

  test('refuses a method or body that it has no use for', async () => {
    const refused = await send('/api/notes', { method: 'OPTIONS' });
    assert.deepEqual([refused.status, refused.headers.get('allow')], [405, 'GET, HEAD, POST']);
    assert.equal((await send('/api/notes', { method: 'DELETE' })).status, 400);
    assert.equal((await send('/api/notes', { method: 'POST', body: '<note/>' })).status, 415);
    assert.equal((await sendJson('POST', '/api/notes', { note: { title: 'Fine', token: 'mine' } })).status, 400);
  });
});

describe('a form that fails validation', () => {
  test('comes back with what was typed, can be corrected, and saves nothing until then', async () => {
    const failed = await submit(await send('/note/new'), { 'note[title]': '<' });
    assert.equal(failed.status, 400);
    assert.match(await failed.clone().text(), /<input(?=[^>]*value="&lt;")(?=[^>]*f3-form-error)/);
    assert.deepEqual(await stored(), []);

    const created = await submit(failed, { 'note[title]': 'Valid' });
    const failedEdit = await submit(await send(created.headers.get('location')), { 'note[title]': 'x' });
    assert.match(await failedEdit.clone().text(), /value="x"/);
    assert.deepEqual(await stored(), [{ title: 'Valid' }]);

    const failedAgain = await submit(failedEdit, { 'note[title]': 'y' });
    assert.equal((await submit(failedAgain, { 'note[title]': 'Better' })).status, 303);
    assert.deepEqual(await stored(), [{ title: 'Better' }]);
  });

  test('gives a JSON client the errors as data', async () => {
    const response = await submit(await send('/note/new'), { 'note[title]': 'x' }, { accept: 'application/json' });
    assert.deepEqual(Object.keys((await response.json()).errors), ['note.title']);
  });

  test('does not return to a referrer that was tampered with', async () => {
    const response = await submit(await send('/note/new'), { 'note[title]': 'x', __referrer: 'forged' });
    assert.equal(response.status, 400);
    assert.match(await response.text(), /<h1>[^<]*__referrer/);
  });
});
