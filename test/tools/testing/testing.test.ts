import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { createProject } from '../../support/project.ts';

const FORM = `<a href="echo?via=link">Next  page</a><form method="post" action="echo" ENCTYPE>
  <input type="hidden" name="token" value="t"><input name="title" value="old"><input name="off" value="x" disabled>
  <textarea name="text">\nkept</textarea><input type="file" name="file">
  <input type="hidden" name="sizes" value=""><input type="checkbox" name="sizes[]" value="s" checked>
  <input type="checkbox" name="sizes[]" value="m"><input type="checkbox" name="agreed" value="1">
  <select name="colour"><option value="r">Red</option><option value="g">Green</option></select>
  <button name="save" value="1">Save</button></form>`;

const rootPath = createProject({
  'Configuration/Settings.yaml': `Acme: { Site: { greeting: Hello } }
Neos: { Flow: { persistence: { backendOptions: { url: 'postgresql://never.invalid/live' } } } }`,
  'Configuration/Routes.yaml': `- { uriPattern: '{@action}', defaults: { '@package': Acme.Site, '@controller': Page } }`,
  'Packages/Acme.Site/Classes/Clock.ts': `export interface Clock { now(): string }
    export class SystemClock implements Clock { now() { return 'real'; } }`,
  'Packages/Acme.Site/Classes/Notes.ts': `import { entity, Repository } from 'millrace';
    @entity() export class Note { text = ''; }
    export class NoteRepository extends Repository<Note> { note() { this.add(new Note()); } }`,
  'Packages/Acme.Site/Classes/Controller/PageController.ts': `
    import { ActionController, injectConfiguration, UploadedFile } from 'millrace';
    import type { Clock } from '../Clock.ts';
    export class PageController extends ActionController {
      @injectConfiguration('greeting') greeting!: string;
      constructor(private readonly clock: Clock) { super(); }
      greetAction() { return this.greeting + ' ' + this.clock.now(); }
      formAction(multipart = false) {
        return ${JSON.stringify(FORM)}.replace('ENCTYPE', multipart ? 'enctype="multipart/form-data"' : '');
      }
      echoAction() {
        const { method, query, parsedBody, cookies } = this.request.httpRequest;
        const file = parsedBody?.file instanceof UploadedFile ? { file: parsedBody.file.filename + parsedBody.file.size } : {};
        return { method, query, body: { ...parsedBody, ...file }, cookies };
      }
      rememberAction() { this.response.setCookie('seen', 'yes'); return this.redirect('echo'); }
      forgetAction() { this.response.deleteCookie('seen'); return this.redirect('echo'); }
      loopAction() { return this.redirect('loop'); }
      awayAction() { return this.redirectToUri('https://elsewhere.invalid/'); }
    }`,
});

describe('TestApplication', () => {
  it('replaces settings and services for one boot alone', async () => {
    const greetings = [];
    const replaced = {
      settings: { Acme: { Site: { greeting: 'Hi' } } },
      objects: [['Acme\\Site\\Clock', { now: () => 'fixed' }]],
    };
    for (const options of [replaced, {}]) {
      const application = await TestApplication.boot({ rootPath, ...options });
      greetings.push((await application.browser().open('/greet')).body);
      await application.shutdown();
    }
    assert.deepEqual(greetings, ['Hi fixed', 'Hello real']);
  });

  it("starts each time with an empty database of its own, whatever the application's files name", async () => {
    for (let boot = 0; boot < 2; boot++) {
      const application = await TestApplication.boot({ rootPath });
      const notes = application.get('Acme\\Site\\NoteRepository');
      await application.run(() => notes.note());
      assert.equal(await application.run(() => notes.countAll()), 1);
      await application.shutdown();
    }
    assert.equal(existsSync(join(rootPath, 'Data')), false);
  });
});

describe('TestBrowser', () => {
  let booted;
  const browser = async () => (await (booted ??= TestApplication.boot({ rootPath }))).browser();
  const open = async (...target) => (await browser()).open(...target);
  after(async () => (await booted).shutdown());

  it('keeps its own cookies across redirects', async () => {
    const visitor = await browser();
    const page = await visitor.open('/remember', { method: 'POST' });
    assert.deepEqual([page.url.pathname, page.json().method, page.json().cookies], ['/echo', 'GET', { seen: 'yes' }]);
    assert.deepEqual((await open('/echo')).json().cookies, {});
    assert.deepEqual((await visitor.open('/forget')).json().cookies, {});
  });

  it('stops at another site, on request, and in a loop', async () => {
    assert.equal((await open('/away')).status, 303);
    assert.equal((await open('/remember', { redirect: 'manual' })).status, 303);
    await assert.rejects(open('/loop'), { code: 'TESTING_REDIRECT_LOOP' });
  });

  it('sends JSON and follows links', async () => {
    assert.deepEqual((await open('/echo', { json: { a: [1] } })).json().body, { a: [1] });
    assert.deepEqual((await (await open('/form')).click('Next page')).json().query, { via: 'link' });
  });

  it('submits what a browser would', async () => {
    const form = await open('/form');
    const untouched = { token: 't', title: 'old', text: 'kept', sizes: ['s'], colour: 'r' };
    assert.deepEqual((await form.submit('form')).json().body, untouched);
    const typed = await form.submit('form', { title: 'né', sizes: ['m'], agreed: true, colour: 'Green', save: true });
    const expected = { ...untouched, title: 'né', sizes: ['m'], agreed: '1', colour: 'g', save: '1' };
    assert.deepEqual(typed.json().body, expected);
  });

  it('uploads a file', async () => {
    const page = await (await open('/form?multipart=1')).submit('form', { file: new File(['abc'], 'a.txt') });
    assert.equal(page.json().body.file, 'a.txt3');
  });

  it('names what the page lacks', async () => {
    const form = await open('/form');
    await assert.rejects(form.submit('form', { titel: 'x' }), { code: 'TESTING_ELEMENT_MISSING', hint: /title/ });
    await assert.rejects(form.submit('form', { colour: 'Blue' }), /no option "Blue"/);
    await assert.rejects(form.submit('#other'), /has no form "#other"/);
    await assert.rejects(form.click('Next pag'), { hint: /Next page/ });
  });
});
