import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { checkFolder } from '../../support/checked-project.ts';
import type { Files } from '../../support/project.ts';
import { createSite } from '../../support/web.ts';

async function risksOf(files: Files): Promise<string[]> {
  const { exitCode, report } = await checkFolder(createSite(files), '--deployment');
  assert.deepEqual([exitCode, report.context, report.unfinished], [1, 'Production', []]);
  return report.findings.map(({ message }) => message);
}

const settingsIn = (messages: string[]): string[] => messages.map((message) => /\w+(?= )/.exec(message)![0]).sort();

describe('millrace check --deployment', () => {
  it('names each protection that is off by default', async () => {
    assert.deepEqual(settingsIn(await risksOf({})), [
      'contentTypeOptions',
      'enabled',
      'frameOptions',
      'passwordChangeEndsSessions',
      'referrerPolicy',
      'secure',
      'strict',
      'strictTransportSecurity',
      'trustedHosts',
    ]);
  });

  it("judges Production's values, and passes over the risks that are accepted", async () => {
    const messages = await risksOf({
      'Configuration/Production/Caches.yaml': "Flow_Session_Storage: { backend: 'Neos\\Cache\\Backend\\NullBackend' }",
      'Configuration/Production/Settings.yaml': `
Neos:
  Flow:
    http:
      trustedHosts: ['*']
      trustedProxies: { proxies: '*' }
      securityHeaders:
        strictTransportSecurity: max-age=0
        contentSecurityPolicy: { enabled: true, directives: { script-src: "'self' 'unsafe-inline'" } }
    session: { cookie: { httponly: false, samesite: none } }
    security:
      firewall: { filters: { 'Neos.Flow:CsrfProtection': ~ } }
      acceptedRisks: [Neos.Flow.http.securityHeaders.frameOptions]`,
    });
    const text = messages.join('\n');
    const expected = ['every host', "proxies has '*'", 'no max-age', 'script-src', 'httponly', 'samesite', 'CSRF'];
    for (const part of [...expected, 'NullBackend']) assert.ok(text.includes(part), part);
    assert.doesNotMatch(text, /frameOptions/);
  });

  it('finds the actions that return an entity with private fields', async () => {
    const messages = await risksOf({
      'Classes/Domain/Model/Post.ts': `import { entity } from 'millrace';
        @entity() export class Author { name = ''; private resetCode = ''; }
        @entity() export class Post { title = ''; author: Author | null = null; }
        @entity() export class Tag { private note = ''; toJSON() { return 'tag'; } }`,
      'Classes/Domain/Repository/PostRepository.ts': `import { Repository } from 'millrace';
        import { Post } from '../Model/Post.ts';
        export class PostRepository extends Repository<Post> {}`,
      'Classes/Controller/PostController.ts': `import { ActionController, HttpResponse, SecurityContext } from 'millrace';
        import { Author, Post, Tag } from '../Domain/Model/Post.ts';
        import { PostRepository } from '../Domain/Repository/PostRepository.ts';
        export class PostController extends ActionController {
          constructor(private readonly posts: PostRepository, private readonly security: SecurityContext) { super(); }
          async declaredAction(): Promise<{ posts: Post[] }> { return JSON.parse('{}'); }
          argumentAction(post: Post) { return { author: post.author }; }
          async foundAction() { const posts = await this.posts.findAll(); return HttpResponse.json({ posts }); }
          createdAction() { return [new Author()]; }
          spreadAction() { return { ...this.security.account }; }
          async harmlessAction(post: Post, tag: Tag) {
            const titles = (await this.posts.findAll()).map((each) => { return each.title; });
            return { titles, tag, name: post.author?.name, count: await this.posts.countAll(), me: this.security.account };
          }
          viewAction(post: Post) { this.view.assign('post', post); }
        }`,
    });
    const exposed = messages.flatMap((message) => /(\w+)Action\(\).*: (.*)\.$/.exec(message)?.slice(1).join(' ') ?? []);
    assert.deepEqual(exposed, [
      'declared Author.resetCode',
      'argument Author.resetCode',
      'found Author.resetCode',
      'created Author.resetCode',
      'spread Account.credentialsSource',
    ]);
  });
});
