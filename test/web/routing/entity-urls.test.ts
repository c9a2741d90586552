import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { httpServer } from '../../../src/http/server/services.ts';
import { migrator } from '../../../src/data/database/services.ts';
import { SlugTable } from '../../../src/web/routing/identity/slug-table.ts';
import { router, uriBuilderFor } from '../../../src/web/routing/services.ts';
import { runInExecution } from '../../../src/base/execution/execution.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { bootDomain, statementsOf } from '../../support/domain.ts';
import { libraryFiles } from '../../support/library.ts';
import { newsFiles } from '../../support/news.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';

const TABLE = 'neos_flow_mvc_routing_objectpathmapping';
const newsPath = createProject(newsFiles);
const libraryPath = createProject({
  ...libraryFiles,
  'Configuration/Routes.yaml': String.raw`
- uriPattern: 'books/{book}'
  routeParts:
    book: { objectType: Acme\Library\Domain\Model\Book, uriPattern: '{publishedAt:Y}/{title}' }`,
});
const skips = await Promise.all(engines.map(skipWithoutDatabase));

/** Each has caches and a Data folder of its own, as another machine would. */
async function bootNews({ settings }, more = {}) {
  const options = { dataPath: temporaryFolder(), settings: { Neos: { Flow: { ...settings.Neos.Flow, ...more } } } };
  const news = await bootDomain(newsPath, 'Acme.News', options);
  const story = (title, more = {}) => Object.assign(news.create('Story'), { title }, more);
  const uriFor = (value, action = 'show') =>
    uriBuilderFor(news.kernel)().uriFor(action, { story: value }, 'Story', 'Acme.News');
  const send = (path, method = 'GET') =>
    httpServer(news.kernel).fetch(new Request(`http://localhost${path}`, { method }));
  const add = (...stories) =>
    news.request(() => stories.map((each) => (news.manager.add(each), news.manager.identifierOf(each))));
  const link = (id, action) => news.request(() => uriFor({ __identity: id }, action));
  const rowsOf = (id) => news.database.query(`SELECT pathsegment FROM ${TABLE} WHERE identifier = ?`, [id]);
  return { ...news, story, uriFor, send, add, link, rowsOf, text: async (path) => (await send(path)).text() };
}

async function countMappingQueries(work): Promise<number> {
  return (await statementsOf(work)).filter((sql) => sql.includes(TABLE)).length;
}

for (const [index, engine] of engines.entries()) {
  describe(`entity URLs on ${engine}`, { skip: skips[index] }, () => {
    let testDatabase, one, other;

    before(async () => {
      testDatabase = await createDatabase(engine);
      [one, other] = [await bootNews(testDatabase), await bootNews(testDatabase)];
    });

    after(async () => {
      await Promise.all([one?.kernel.shutdown(), other?.kernel.shutdown()]);
      await testDatabase?.drop();
    });

    async function bootCold(t, more?) {
      const cold = await bootNews(testDatabase, more);
      t.after(() => cold.kernel.shutdown());
      await cold.database.query('SELECT 1');
      return cold;
    }

    it('redirects to an entity that is not written yet, and matches in any case and format', async () => {
      const location = (await one.send('/create?title=Version+1.5+of+McDonald', 'POST')).headers.get('location');
      assert.equal(location, '/stories/version-1.5-of-mcdonald');
      for (const path of ['version-1.5-of-mcdonald', 'VERSION-1.5-OF-McDonald', 'version-1.5-of-mcdonald.json']) {
        assert.equal((await other.send(`/stories/${path}`)).status, 200, path);
      }
    });

    it('stores nothing for an entity that is never written', async () => {
      assert.match(await (await one.send('/create?title=Ghost&fails=1', 'POST')).text(), /\/stories\/ghost/);
      await assert.rejects(
        one.request(() => one.uriFor(one.story('Ghost'))),
        { code: 'ROUTE_NOT_RESOLVED' },
      );
      await assert.rejects(one.link('no-such-story'), { code: 'ROUTE_NOT_RESOLVED' });
      const ghosts = `SELECT * FROM ${TABLE} WHERE pathsegment LIKE '%Ghost%' OR identifier = 'no-such-story'`;
      assert.deepEqual(await one.database.query(ghosts), []);
    });

    it('forgets a slug whose transaction is rolled back', async () => {
      const [id] = await one.add(one.story('Undone'));
      const failing = () => one.manager.transaction(async () => assert.fail(await one.uriFor({ __identity: id })));
      await assert.rejects(one.request(failing), /\/stories\/undone/);
      assert.equal(await other.text(await one.link(id)), id);
    });

    it('works from the moment of saving with createOnPersist, and only with it', async () => {
      const desk = one.create('Desk', 'Home & Garden');
      const story = one.story('Thaw');
      story.desk.set(desk);
      await one.add(desk, story, one.story('No desk'));
      assert.equal(await other.text('/print/2026/home-garden/thaw'), 'printed');
      assert.equal(await other.text('/print/2026/no-desk'), 'printed');
      assert.equal((await other.send('/stories/thaw')).status, 404);
    });

    it('gives 404 for a deleted entity everywhere, and its slug to the next', async () => {
      const [first] = await one.add(one.story('Phoenix'));
      assert.equal(await other.text(await one.link(first)), first);
      await one.send(`/delete/${first}`, 'POST');
      assert.deepEqual(await one.rowsOf(first), []);
      assert.equal((await one.send('/stories/phoenix')).status, 404);
      const [second] = await one.add(one.story('Phoenix'));
      assert.equal(await one.link(second), '/stories/phoenix');
      assert.equal(await other.text('/stories/phoenix'), second);
      await one.database.execute('DELETE FROM acme_news_domain_model_story WHERE title = ?', ['Phoenix']);
      assert.equal((await other.send('/stories/phoenix')).status, 404);
    });

    it('cuts an over-long slug, and leaves room for its number', async () => {
      const ids = await one.add(one.story('x'.repeat(300)), one.story('x'.repeat(400)));
      const uris = [await one.link(ids[0]), await one.link(ids[1])];
      assert.deepEqual(uris, [`/stories/${'x'.repeat(255)}`, `/stories/${'x'.repeat(253)}-1`]);
      assert.deepEqual(await Promise.all(uris.map(other.text)), ids);
    });

    it('encodes the literal text of a pattern, and may keep the case', async () => {
      const [id] = await one.add(one.story('Night Train'));
      assert.equal(await one.link(id, 'exact'), '/exact/%C3%9Cber%20Night-Train');
      const match = (relativePath) => runInExecution(() => router(other.kernel).match({ method: 'GET', relativePath }));
      assert.deepEqual((await match('exact/%C3%9Cber%20Night-Train')).story, { __identity: id });
      assert.equal(await match('exact/%C3%9Cber%20night-train'), undefined);
    });

    it('answers 404 for paths that no slug could be', async () => {
      for (const text of ['%00', '%', '%ff', "'", '%F0%9F%98%80', 'a'.repeat(2000), '.'.repeat(200)]) {
        assert.equal((await one.send(`/stories/${text}`)).status, 404, text);
      }
    });

    it('numbers more than a hundred collisions', async () => {
      const ids = await one.add(...Array.from({ length: 105 }, () => one.story('Same')));
      for (const [number, id] of ids.entries()) {
        assert.equal(await one.link(id), number === 0 ? '/stories/same' : `/stories/same-${number}`);
      }
    });

    it('reads the slugs of a page in one query, and then in none', async (t) => {
      const page = await one.text('/stories');
      assert.ok(page.split('<a ').length > 100);
      const cold = await bootCold(t);
      assert.equal(await countMappingQueries(async () => assert.equal(await cold.text('/stories'), page)), 1);
      assert.equal(await countMappingQueries(() => cold.text('/stories')), 0);
      await cold.text('/stories/same-7');
      assert.equal(await countMappingQueries(() => cold.text('/stories/same-7')), 0);
      await cold.request(async () => {
        assert.equal(typeof cold.uriFor(await cold.repository('Story').findAll().first()), 'string');
      });
    });

    it('batches links that are built side by side, or from identifiers', async (t) => {
      for (const valueOf of [(story) => story, (story) => ({ __identity: one.manager.identifierOf(story) })]) {
        const cold = await bootCold(t);
        const linkAll = async () =>
          Promise.all((await cold.repository('Story').findAll()).map((story) => cold.uriFor(valueOf(story))));
        assert.equal(await countMappingQueries(() => cold.request(linkAll)), 1);
      }
    });

    it('asks no query filter while it matches, since nobody is authenticated by then', async (t) => {
      const cold = await bootCold(t);
      cold.manager.addQueryFilter({ prepare: assert.fail, constraintFor: assert.fail });
      const match = () => router(cold.kernel).match({ method: 'GET', relativePath: 'stories/same-7' });
      for (const state of ['cold', 'warm']) assert.ok(await cold.request(match), state);
    });

    it('tells apart in any case the slugs that begin alike', async (t) => {
      const table = new SlugTable((await bootCold(t)).database, 'Alike', '{title}');
      const slugs = ['A-long-Way-HOME-2', 'a-long-way-home-21', 'A-long-way-homes', 'a-long-Way'];
      for (const slug of slugs) await table.insert([slug, `id of ${slug}`]);
      for (const slug of slugs) assert.deepEqual(await table.find(slug.toUpperCase(), true), [slug, `id of ${slug}`]);
      assert.equal(await table.find('a-long-way-home', true), undefined);
    });

    it('keeps no more slugs than its cache may hold', async (t) => {
      const small = await bootCold(t, { mvc: { slugCache: { size: 5 } } });
      const page = await small.text('/stories');
      assert.equal(await countMappingQueries(async () => assert.equal(await small.text('/stories'), page)), 1);
    });
  });

  describe(`the URLs that Flow stored in ${engine}`, { skip: skips[index] }, () => {
    const id = (number) => `00000000-0000-4000-8000-0000000000${number}`;
    let dump, library;

    before(async () => {
      dump = await createDatabase(engine, { flowDump: true });
      library = await bootDomain(libraryPath, 'Acme.Library', { settings: dump.settings });
    });

    after(async () => {
      await library?.kernel.shutdown();
      await dump?.drop();
    });

    const match = (path) => library.request(() => router(library.kernel).match({ method: 'GET', relativePath: path }));
    const resolve = (book) => router(library.kernel).resolve({ book });

    it('match and are built as they were, for a renamed book too', async () => {
      const uris = { 21: '2019/ueber-den-fluss', 22: '2021/water-wheels', 23: '2021/water-wheels-1' };
      for (const [number, slug] of Object.entries(uris)) {
        assert.deepEqual(await match(`books/${slug}`), { book: { __identity: id(number) } });
        const uri = library.request(async () => resolve(await library.repository('Book').findByIdentifier(id(number))));
        assert.equal(await uri, `/books/${slug}`);
      }
    });

    it("are joined by rows of Flow's form, with no migration", async () => {
      const book = Object.assign(library.create('Book'), {
        title: 'Water Wheels',
        publishedAt: new Date('2021-06-01'),
      });
      assert.equal(
        await library.request(() => (library.manager.add(book), resolve(book))),
        '/books/2021/water-wheels-2',
      );
      const identifier = library.manager.identifierOf(book);
      const [row] = await library.database.query(`SELECT * FROM ${TABLE} WHERE identifier = ?`, [identifier]);
      assert.deepEqual(
        { ...row },
        {
          objecttype: 'Acme\\Library\\Domain\\Model\\Book',
          uripattern: '{publishedAt:Y}/{title}',
          pathsegment: '2021/Water-Wheels-2',
          identifier,
        },
      );
      assert.deepEqual(await migrator(library.kernel).difference(), []);
    });

    it('match when Flow left their last segment empty', async () => {
      await library.database.execute(`UPDATE ${TABLE} SET pathsegment = '2019/' WHERE identifier = ?`, [id(21)]);
      assert.deepEqual(await match('books/2019/'), { book: { __identity: id(21) } });
    });
  });
}
