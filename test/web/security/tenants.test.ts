// Two tenants get random data whose texts bear their marks, and each takes every way to an entity: to its own, which
// must work, and to the other's, which must show no mark and change no row.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, before, describe, it } from 'node:test';
import { Database, PersistenceManager } from '../../../src/index.ts';
import type { TestBrowser, TestPage } from '../../../src/testing.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { forEachSeed, generatedTimeout, Random } from '../../support/generated.ts';
import { createProject } from '../../support/project.ts';
import { addAccount, bootSecured, loginForm } from '../../support/security.ts';
import { MODEL, tenantFiles } from '../../support/tenants.ts';

/** Some of a tenant's entities, by their identifiers. */
interface Target {
  readonly board: string;
  readonly tenant: string;
  readonly project: string;
  readonly title: string;
  readonly task: string;
  readonly note: string;
}

interface Party {
  readonly login: string;
  readonly mark: string;
  readonly browser: TestBrowser;
  readonly csrfToken: string;
  targets: Target[];
}

interface Visit {
  readonly own: Target;
  /** A new text with the visitor's mark. */
  readonly text: string;
  get(path: string, query?: Record<string, string>): Promise<TestPage>;
  post(path: string, fields?: Record<string, string>): Promise<TestPage>;
}

type Way = (visit: Visit, target: Target) => Promise<TestPage>;

/** They show the visitor's own entities, among which the other's would be. */
const LISTS: Record<string, Way> = {
  'relations in a template': ({ get }, { board }) => get('/do/board/show', { board }),
  'relations in code': ({ get }, { board }) => get('/do/board/describe', { board }),
  'relations that a condition has read': ({ get }, { board }) => get('/do/board/judged', { board }),
  'relations that a global object has read': ({ get }) => get('/do/board/global'),
  'relations that a block has read': ({ get }, { board }) => get('/do/board/afterblock', { id: board }),
  'relations that a block is reading': ({ get }, { board }) => get('/do/board/besideblock', { id: board }),
  'for await': ({ get }) => get('/do/board/iterate'),
  'error page': ({ get }, { board }) => get('/do/board/fail', { board }),
  pagination: ({ get }) => get('/do/project/index', { '--list[currentPage]': '2' }),
  autocomplete: ({ get }) => get('/do/project/index', { __widgetId: 'search', term: 'mark' }),
  JSON: ({ get }) => get('/do/api/index'),
  'select options': ({ get }) => get('/do/project/new'),
  'uniqueness error': async ({ get }, { title }) =>
    (await get('/do/project/new')).submit('form', { 'project[title]': title }),
};

/** They lead to one entity. A hidden one must get the answer that an unknown one gets. */
const LOOKUPS: Record<string, Way> = {
  identifier: ({ get }, { project }) => get('/do/project/show', { project }),
  'identity property': ({ get }, { title }) => get('/do/project/show', { 'project[__identity][title]': title }),
  slug: ({ get }, { title }) => get(`/projects/${title}`),
  'identifier in the path': ({ get }, { task }) => get(`/tasks/${task}`),
  'repository and query': ({ get }, { project, title }) => get('/do/project/find', { id: project, title }),
  link: ({ get }, { project }) => get('/do/project/link', { id: project }),
  session: async ({ get, post }, { project }) => {
    await post('/do/project/remember', { id: project });
    return get('/do/project/recall');
  },
  'nested form input': ({ post, own, text }, { project }) =>
    post('/do/project/edit', {
      'task[__identity]': own.task,
      'task[project][__identity]': project,
      'task[project][summary]': text,
    }),
};

/** The same, except that they show no text even of the visitor's own. */
const PROBES: Record<string, Way> = {
  count: ({ get }, { title }) => get('/do/project/count', { title }),
  'slug with a wrong method': ({ post }, { title }) => post(`/projects/${title}`),
  'slug without the CSRF token': ({ post }, { task }) => post(`/tasks/${task}`, { __csrfToken: '' }),
};

/** The application reads these entities past the policy, so only the commit can refuse. */
const WRITES: Record<string, Way> = {
  change: ({ post, text }, { project }) => post('/do/write/rename', { project, text }),
  'give away': ({ post, own }, { tenant }) => post('/do/write/give', { project: own.project, tenant }),
  'take over': ({ post, own }, { project }) => post('/do/write/give', { project, tenant: own.tenant }),
  create: ({ post, text }, { project }) => post('/do/write/addtask', { project, text }),
  'move out': ({ post, own }, { project }) => post('/do/write/movetask', { task: own.task, project }),
  'move in': ({ post, own }, { task }) => post('/do/write/movetask', { task, project: own.project }),
  'add a part': ({ post, text }, { project }) => post('/do/write/addnote', { project, text }),
  'change a part': ({ post, text }, { note }) => post('/do/write/editnote', { note, text }),
  'take a part': ({ post, own }, { note }) => post('/do/write/takenote', { note, project: own.project }),
};

const REMOVALS: Record<string, Way> = {
  remove: ({ post }, { task }) => post('/do/write/removetask', { task }),
  'remove a part': ({ post }, { note }) => post('/do/write/removenote', { note }),
};

const TABLES = ['board_tasks_join', 'note', 'task', 'project', 'tenant', 'board'].map(
  (name) => `acme_site_domain_model_${name}`,
);
const SLUGS = 'neos_flow_mvc_routing_objectpathmapping';

const rootPath = createProject(tenantFiles);
const skips = await Promise.all(engines.map(skipWithoutDatabase));

function wordOf(random: Random, mark: string): string {
  return `${mark}${random.integer(1e8, 1e9 - 1)}`;
}

function visitOf({ browser, csrfToken, mark, targets }: Party, random: Random): Visit {
  return {
    own: random.pick(targets),
    text: wordOf(random, mark),
    get: (path, query) => browser.open(query ? `${path}?${new URLSearchParams(query)}` : path, { redirect: 'manual' }),
    post: (path, fields) => {
      const body = new URLSearchParams({ __csrfToken: csrfToken, ...fields });
      return browser.open(path, { method: 'POST', body, redirect: 'manual' });
    },
  };
}

/** All that a client gets, less what it has sent itself and what differs from one request to the next. */
function answerOf({ status, headers, body }: TestPage, sent: Target): string {
  const lasting = [...headers].filter(([name]) => !['date', 'content-length', 'x-request-id'].includes(name));
  // The page of Development goes on with the stack and the request.
  const text = status >= 400 ? body.match(/<h1.*?<\/h1>|\b[A-Z]+_[A-Z_]+\b/gs)?.slice(0, 2) : body;
  const whole = JSON.stringify([status, lasting, text]);
  return Object.values(sent).reduce((answer, value) => answer.replaceAll(value, '…'), whole);
}

for (const [index, engine] of engines.entries()) {
  describe(`two tenants on ${engine}`, { skip: skips[index] }, () => {
    let testDatabase, application, database, persistence;
    const parties: Party[] = [];
    const faults = new Set<string>();
    const expect = (isRight: boolean, fault: string) => isRight || faults.add(fault);

    before(async () => {
      testDatabase = await createDatabase(engine);
      const security = {
        cryptography: { BCryptHashingStrategy: { cost: 4 } },
        authentication: { providers: { DefaultProvider: { provider: 'PersistedUsernamePasswordProvider' } } },
      };
      application = await bootSecured(rootPath, security, { settings: testDatabase.settings });
      [database, persistence] = [application.get(Database), application.get(PersistenceManager)];
      for (const login of ['ann', 'bob']) {
        await addAccount(application, login);
        const browser = application.browser();
        await browser.open('/do/login/authenticate', { ...loginForm(login), redirect: 'manual' });
        const { csrfToken } = (await browser.open('/')).json();
        parties.push({ login, mark: `mark${login}`, browser, csrfToken, targets: [] });
      }
    });

    after(async () => {
      await application?.shutdown();
      await testDatabase?.drop();
    });

    async function fill(random: Random): Promise<void> {
      await database.execute(`UPDATE ${TABLES.at(-1)} SET featured = NULL, pinned = NULL`);
      for (const table of [SLUGS, ...TABLES]) await database.execute(`DELETE FROM ${table}`);
      const add = (name: string, fields = {}) => {
        const entity = Object.assign(new (persistence.entityType(`${MODEL}\\${name}`).type)(), fields);
        persistence.add(entity);
        return entity;
      };
      const some = (create) => Array.from({ length: random.integer(2, 4) }, create);
      const board = add('Board');
      for (const party of random.shuffled(parties)) {
        const word = () => wordOf(random, party.mark);
        const tenant = add('Tenant', { login: party.login, name: word(), board });
        party.targets = some(() => {
          const project = add('Project', { title: word(), summary: word(), tenant, board });
          const [task, other] = some(() => add('Task', { title: word(), project }));
          const [note] = some(() => add('Note', { text: word(), project }));
          board.tasks.add(other);
          if (!board.featured || random.chance(0.3)) board.featured = project;
          if (!board.pinned.get() || random.chance(0.3)) board.pinned.set(other);
          const entities = Object.entries({ board, tenant, project, task, note });
          const identifiers = entities.map(([name, entity]) => [name, persistence.identifierOf(entity)]);
          return { ...Object.fromEntries(identifiers), title: project.title };
        }) as Target[];
      }
    }

    /** Those with the tenant's mark, and those that refer to its entities. */
    async function rowsOf({ mark, targets }: Party): Promise<string[]> {
      const rows: string[] = [];
      for (const table of [SLUGS, ...TABLES]) {
        rows.push(...(await database.query(`SELECT * FROM ${table}`)).map((row) => JSON.stringify(row)));
      }
      const marked = rows.filter((row) => row.includes(mark)).map((row) => /[\da-f-]{36}/.exec(row)![0]);
      const signs = [mark, targets[0]!.tenant, ...marked];
      return rows.filter((row) => signs.some((sign) => row.includes(sign))).sort();
    }

    function expectNoMark(page: TestPage, { mark }: Party, sent: Target, way: string): void {
      const whole = JSON.stringify([...page.headers]) + page.body;
      expect(!whole.replaceAll(sent.title, '').includes(mark), `${way}: shows the other tenant`);
    }

    async function aimAtOther(party: Party, other: Party, random: Random): Promise<void> {
      const ways = Object.entries({ ...LISTS, ...LOOKUPS, ...PROBES, ...WRITES, ...REMOVALS });
      for (const [name, way] of random.shuffled(ways)) {
        const [visit, target] = [visitOf(party, random), random.pick(other.targets)];
        const page = await way(visit, target);
        expectNoMark(page, other, target, name);
        if (name in LISTS) {
          expect(page.body.includes(party.mark), `${name}: lacks the visitor's own, with ${page.status}`);
        } else if (name in LOOKUPS || name in PROBES) {
          const unknown = { ...target, project: randomUUID(), task: randomUUID(), title: wordOf(random, 'unknown') };
          const answers = [answerOf(page, target), answerOf(await way(visit, unknown), unknown)];
          expect(answers[0] === answers[1], `${name}: tells hidden from unknown, by ${answers.join(' and ')}`);
        } else {
          expect(page.status === 403, `${name}: is not refused, with ${page.status}`);
        }
      }
    }

    async function aimAtOwn(party: Party, other: Party, random: Random): Promise<void> {
      const save: Way = ({ post }, { board }) => post('/do/board/save', { board });
      const ways = [...random.shuffled(Object.entries({ ...LOOKUPS, ...WRITES, save })), ...Object.entries(REMOVALS)];
      for (const [name, way] of ways) {
        const target = random.pick(party.targets);
        const page = await way(visitOf(party, random), target);
        expectNoMark(page, other, target, name);
        expect(page.status < 400, `${name}: fails for the visitor's own, with ${answerOf(page, target)}`);
        const shown = page.body + page.headers.get('location');
        if (name in LOOKUPS) expect(shown.includes(party.mark), `${name}: lacks the visitor's own`);
      }
    }

    it('see nothing and change nothing of each other', { timeout: generatedTimeout }, () =>
      forEachSeed(2, async (random) => {
        await application.run(() => fill(random));
        const [one, other] = random.shuffled(parties) as [Party, Party];
        const rows = [await rowsOf(one), await rowsOf(other)];
        await aimAtOther(one, other, random);
        // Each has numbers of its own, so that a seed gives the same requests however they overlap.
        const [first, second] = [1, 2].map(() => new Random(random.integer(1, 1e9))) as [Random, Random];
        await Promise.all([aimAtOther(one, other, first), aimAtOther(other, one, second)]);
        assert.deepEqual([...faults], []);
        assert.deepEqual([await rowsOf(one), await rowsOf(other)], rows);
        await aimAtOwn(one, other, random);
        assert.deepEqual([...faults], []);
        assert.deepEqual(await rowsOf(other), rows[1]);
        assert.notDeepEqual(await rowsOf(one), rows[0]);
      }),
    );
  });
}
