import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { TestApplication, type TestBrowser, type TestPage } from '../../src/testing.ts';
import {
  createDatabase,
  engines,
  flowDatabasePath,
  skipWithoutDatabase,
  type TestDatabase,
} from '../support/databases.ts';
import { createFlowLibrary } from '../support/flow-library.ts';
import { temporaryFolder } from '../support/project.ts';
import { PASSWORD, USERNAME } from '../support/security.ts';

const LOGIN = '/flow/acme.library/login/index';
const rootPath = createFlowLibrary();
const skips = await Promise.all(engines.map(skipWithoutDatabase));

const logIn = (page: TestPage, password = 'example-password'): Promise<TestPage> =>
  page.submit('form', { [USERNAME]: 'librarian', [PASSWORD]: password });

for (const [index, engine] of engines.entries()) {
  describe(`a Flow application on ${engine}`, { skip: skips[index] }, () => {
    const dataPath = temporaryFolder();
    let database: TestDatabase;
    let application: TestApplication;
    let librarian: TestBrowser;
    const open = (uri: string): Promise<TestPage> => application.browser().open(uri);

    before(async () => {
      database = await createDatabase(engine, { flowDump: true });
      cpSync(join(flowDatabasePath, 'Data'), dataPath, { recursive: true });
      application = await TestApplication.boot({
        rootPath,
        dataPath,
        context: 'Development',
        env: {},
        settings: database.settings,
      });
      librarian = application.browser();
      await logIn(await librarian.open(LOGIN));
    });

    after(async () => {
      await application?.shutdown();
      await database.drop();
    });

    it('pages and suggests, and reads "first" and "empty" of lazy lists', async () => {
      const page = await open('/books');
      assert.deepEqual(page.texts('h1, p'), ['Über den Fluß', 'Über den Fluß', 'Water Wheels, revised']);
      assert.deepEqual((await page.click('2')).texts('p'), ['Water Wheels!']);
      const suggestions = await open(`${page.attributes('datalist', 'data-source')[0]}&term=water`);
      assert.equal(suggestions.json<unknown[]>().length, 2);
    });

    it('renders links whose address is null', async () => {
      const page = await open('/books/2021/water-wheels');
      assert.deepEqual([page.status, page.attributes('a', 'href')[0]], [200, 'mailto:']);
    });

    it('runs middleware at the positions that Flow has', async () => {
      assert.equal((await open('/books')).headers.get('x-passed'), '2');
    });

    it('takes from the query what a route appends of the target, and no more', async () => {
      const page = await open('/books');
      const counted = await page.click('Count');
      assert.deepEqual([counted.url.search, ...counted.texts('h1')], ['?%40action=count', 'Count']);
      assert.deepEqual((await page.click('Admin')).texts('h1'), ['Admin']);
      assert.deepEqual((await open('/flow/acme.library/book/index?%40subpackage=admin')).texts('h1'), ['Admin']);
      for (const uri of ['/books?@subpackage=admin', '/books?@action=count', '/catalogue?@action[]=count']) {
        assert.deepEqual((await open(uri)).texts('h1'), ['Über den Fluß'], uri);
      }
      const guarded = await open('/catalogue?@action=edit&book=00000000-0000-4000-8000-000000000021');
      assert.equal(guarded.url.pathname, LOGIN);
    });

    it('explains a URL with an appended target as it serves it', async () => {
      const { output } = await application.runCommand(['explain', '/catalogue?@action=count', '--json']);
      assert.equal(JSON.parse(output).routing.result['@action'], 'count');
    });

    it('shows the form of a failed login again, whatever its action is', async () => {
      const failed = await logIn(await (await open('/books/2021/water-wheels')).click('Edit'), 'wrong');
      assert.deepEqual([failed.status, ...failed.texts('li')], [400, 'Der Benutzername oder das Passwort ist falsch.']);
      assert.equal((await logIn(failed)).url.searchParams.get('@action'), 'edit');
    });

    it('logs no warning about a login', () => {
      const log = join(dataPath, 'Logs/System_Development.log');
      assert.doesNotMatch(existsSync(log) ? readFileSync(log, 'utf8') : '', /changed \S+Account/);
    });

    it("gives templates an account's roles", async () => {
      assert.deepEqual((await librarian.open(LOGIN)).texts('p'), ['Acme.Library:Librarian: Head librarian']);
    });

    it("protects a method by the name of Flow's base class, and finds the page for Flow's exception", async () => {
      const page = await librarian.open('/flow/acme.library/login/logout');
      assert.deepEqual([page.status, ...page.texts('h1')], [403, 'Not for you']);
    });

    it('edits relations to one and to many, and replaces the file after a failed try', async () => {
      const shown = await librarian.open('/books/2019/ueber-den-fluss');
      const sample = await shown.click('Sample');
      assert.equal(sample.body, 'First page of the sample.\n');
      const changes = {
        'book[author]': 'Author One',
        'book[tags]': ['mills'],
        'book[sample]': new File(['new'], 'ä.txt'),
      };
      const failed = await (await shown.click('Edit')).submit('form', { ...changes, 'book[title]': '' });
      assert.equal(failed.status, 400);

      const saved = await failed.submit('form', { 'book[title]': 'Renamed' });
      assert.equal(saved.url.pathname, '/books/2019/ueber-den-fluss');
      assert.deepEqual(saved.texts('h1, address, li'), ['Renamed', 'Author One', 'mills']);
      assert.equal((await saved.click('Sample')).body, 'new');
      assert.equal((await open(sample.url.href)).status, 404);

      const cleared = await (await saved.click('Edit')).submit('form', { 'book[author]': 'Nobody', 'book[tags]': [] });
      assert.deepEqual(cleared.texts('address, li'), ['']);
      assert.equal((await cleared.click('Sample')).body, 'new');
    });

    it('edits the inverse side of a relation, and its members', async () => {
      const form = await (await librarian.open('/books/2021/water-wheels')).click('Author');
      const chosen = await form.submit('#choose', { 'author[books]': ['Water Wheels'] });
      assert.deepEqual((await open('/books/2021/water-wheels')).texts('address'), ['']);
      const renamed = await chosen.submit('#rename', { 'author[books][0][title]': 'Second' });
      assert.deepEqual(renamed.texts('li'), ['Second']);
    });
  });
}
