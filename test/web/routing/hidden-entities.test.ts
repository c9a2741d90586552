import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { PersistenceManager } from '../../../src/index.ts';
import { createProject } from '../../support/project.ts';
import { addAccount, bootSecured, ENTITY, METHOD, privileges } from '../../support/security.ts';

const POST = 'Acme\\Site\\Domain\\Model\\Post';
const route = (uriPattern, controller, action, more = {}) => ({
  uriPattern,
  defaults: { '@package': 'Acme.Site', '@controller': controller, '@action': action, '@format': 'html' },
  ...(uriPattern.includes('{post}') && {
    routeParts: { post: { objectType: POST, uriPattern: '{title}', createOnPersist: true } },
  }),
  ...more,
});
const controller = (name, members) => ({
  [`Packages/Acme.Site/Classes/Controller/${name}Controller.ts`]: `import { ActionController } from 'millrace';
    import type { Post } from '../Domain/Model/Post.ts';
    export class ${name}Controller extends ActionController { ${members} }`,
});

const rootPath = createProject({
  'Configuration/Routes.yaml': JSON.stringify([
    route('posts/{post}', 'Post', 'show', { httpMethods: ['GET'] }),
    route('edit/{post}', 'Post', 'edit'),
    route('walled/{post}', 'Walled', 'show'),
    route('pages/{post}', 'Post', 'show'),
    route('pages/{name}', 'Post', 'page'),
    route('mixed/{post}', 'Post', 'show'),
    route('mixed/{name}', 'Walled', 'page'),
  ]),
  'Packages/Acme.Site/Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: {
      [ENTITY]: { 'Acme.Site:Drafts': { matcher: `isType("${POST}") && property("isDraft") == true` } },
      [METHOD]: { 'Acme.Site:Edit': { matcher: 'method(Acme\\Site\\Controller\\PostController->editAction())' } },
    },
    roles: { 'Acme.Site:Editor': privileges({ 'Acme.Site:Drafts': 'GRANT' }) },
  }),
  'Packages/Acme.Site/Classes/Domain/Model/Post.ts': `import { entity } from 'millrace';
    @entity() export class Post { title = ''; isDraft = false; }`,
  ...controller(
    'Post',
    `showAction(post: Post) { return post.title; }
    editAction(post: Post) { return post.title; }
    pageAction(name: string) { return 'page'; }`,
  ),
  ...controller('Walled', `showAction(post: Post) { return post.title; } pageAction(name: string) { return 'page'; }`),
});

const security = {
  cryptography: { BCryptHashingStrategy: { cost: 4 } },
  authentication: {
    providers: {
      DefaultProvider: {
        provider: 'PersistedUsernamePasswordProvider',
        token: 'UsernamePasswordHttpBasic',
        entryPoint: 'HttpBasic',
      },
    },
  },
  firewall: {
    filters: {
      Walled: {
        pattern: 'ControllerObjectName',
        patternOptions: { controllerObjectNamePattern: '.*WalledController' },
        interceptor: 'AccessDeny',
      },
    },
  },
};

describe('the URL of a hidden entity', () => {
  let application;
  const answerTo = async (path, init = {}) => {
    const { status, headers, body } = await application.browser().open(path, { redirect: 'manual', ...init });
    // The page for developers goes on with the stack.
    const text = status >= 400 ? /\b[A-Z]+_[A-Z_]+\b/.exec(body)?.[0] : body;
    return { status, text, headers: [...headers].filter(([name]) => name !== 'content-length') };
  };

  before(async () => {
    application = await bootSecured(rootPath, security);
    await addAccount(application, 'ed', ['Acme.Site:Editor']);
    const persistence = application.get(PersistenceManager);
    const post = (fields) => Object.assign(new (persistence.entityType(POST).type)(), fields);
    await application.run(() => {
      persistence.add(post({ title: 'shown' }));
      persistence.add(post({ title: 'draft', isDraft: true }));
    });
  });
  after(() => application?.shutdown());

  const CASES = [
    ['by itself', 'GET', 'posts', 200, 404],
    ['with a wrong method', 'POST', 'posts', 405, 404],
    ['before a protected action', 'GET', 'edit', 401, 404],
    ['behind the firewall', 'GET', 'walled', 403, 404],
    ['where a later route fits', 'GET', 'pages', 200, 200],
    ['where that route is behind the firewall', 'GET', 'mixed', 200, 403],
  ];
  for (const [title, method, prefix, visibleStatus, hiddenStatus] of CASES) {
    it(`answers as an unknown one ${title}`, async () => {
      const hidden = await answerTo(`/${prefix}/draft`, { method });
      assert.deepEqual(hidden, await answerTo(`/${prefix}/other`, { method }));
      assert.equal(hidden.status, hiddenStatus);
      assert.equal((await answerTo(`/${prefix}/shown`, { method })).status, visibleStatus);
    });
  }

  it('leads to the entity for one whose credentials come with the request', async () => {
    const headers = { authorization: `Basic ${btoa('ed:ed-secret')}` };
    assert.equal((await answerTo('/pages/draft', { headers })).text, 'draft');
  });
});
