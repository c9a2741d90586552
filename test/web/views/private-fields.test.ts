import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { inspect } from 'node:util';
import { Redactor } from '../../../src/core/log/redactor.ts';
import { accountWith } from '../../../src/web/security/accounts/account.ts';
import { bootSite } from '../../support/web.ts';

const { kernel, send } = await bootSite(
  {
    'Classes/Domain/Model/Post.ts': `import { Account, Collection, entity, manyToMany, Ref } from 'millrace';
      export const account = () => Object.assign(new Account(), { accountIdentifier: 'kim', credentialsSource: 'secret' });
      export class Person { protected code = 'secret'; protected nick = 'Kay'; }
      @entity() export class Author extends Person {
        name = 'Kim';
        override nick = 'Kimmy';
        login: Ref<Account> = new Ref(account());
      }
      @entity() export class Post { title = 'Snow'; private key = 'secret'; @manyToMany() authors = new Collection<Author>(this, [new Author()]); }
      class Unexported { shown = 'Plain'; constructor(private readonly pin: string) {} }
      export const unexported = () => new Unexported('secret');`,
    'Classes/Controller/PostController.ts': `import { ActionController, HttpResponse, JsonView, Ref } from 'millrace';
      import { account, Post, unexported } from '../Domain/Model/Post.ts';
      const accounts = () => ({ account: account(), login: new Ref(account()), list: [account()] });
      export class PostController extends ActionController {
        protected override readonly viewFormatToObjectNameMap = { json: JsonView };
        encodeAction() { this.view.assign('data', [new Post(), new Map([['a', unexported()]]), account()]); }
        debugAction() { this.encodeAction(); }
        returnAction() { return accounts(); }
        responseAction() { return HttpResponse.json(accounts()); }
        viewAction() {
          const only = { _only: ['accountIdentifier', 'credentialsSource'], _descend: { credentialsSource: {} } };
          (this.view as JsonView).setConfiguration({ value: { account: only, login: only } }).assign('value', accounts());
        }
      }`,
    'Resources/Private/Templates/Post/Encode.html': '{data -> f:format.json() -> f:format.raw()}',
    'Resources/Private/Templates/Post/Debug.html': '<f:debug levels="9">{data}</f:debug>',
  },
  { context: 'Production' },
);
after(() => kernel.shutdown());

test('f:format.json writes public fields only', async () => {
  const body = await (await send('/post/encode')).text();
  const [post, map] = JSON.parse(body);
  assert.deepEqual(Object.keys(post), ['title', 'authors']);
  assert.deepEqual([post.authors[0].nick, post.authors[0].login.accountIdentifier], ['Kimmy', 'kim']);
  assert.deepEqual(map, { a: { shown: 'Plain' } });
  assert.doesNotMatch(body, /secret/);
});

test('f:debug shows public fields only in Production', async () => {
  const body = await (await send('/post/debug')).text();
  assert.match(body, /Post \{[^]*Snow[^]*Plain[^]*kim/);
  assert.doesNotMatch(body, /secret/);
});

for (const path of ['return', 'response', 'view.json']) {
  test(`the JSON of /post/${path} has no credentials`, async () => {
    const body = await (await send(`/post/${path}`)).text();
    assert.equal(JSON.parse(body).login.accountIdentifier, 'kim');
    assert.doesNotMatch(body, /secret/);
  });
}

test('neither a dump nor the log has credentials, whatever the log is told to redact', () => {
  const account = accountWith({ accountIdentifier: 'kim', credentialsSource: 'secret' });
  for (const text of [inspect({ account }), JSON.stringify(new Redactor([]).data({ account }))]) {
    assert.match(text, /kim/);
    assert.doesNotMatch(text, /secret/);
  }
});
