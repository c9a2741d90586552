import assert from 'node:assert/strict';
import { test } from 'node:test';
import { JsonView } from './json-view.ts';

class Author {
  name = 'Ada';
  posts = [];
}

class Post {
  id = 'p1';
  date = new Date('2026-01-02T03:04:05Z');
  author = new Author();
  tags = Promise.resolve([new Author()]);
  getSummary() {
    return 'Short';
  }
}

async function rendered(value, configuration, options) {
  const view = new JsonView()
    .configure(options ?? {})
    .assignMultiple({ value, secret: 1 })
    .setConfiguration({ value: configuration });
  view.inspector = { propertiesOf: () => undefined, identifierOf: ({ id }) => id, objectNameOf: () => 'Acme\\Post' };
  return JSON.parse(await view.render());
}

test('shows the simple properties of an object, and nested ones only as configured', async () => {
  assert.deepEqual(await rendered(new Post()), { id: 'p1', date: '2026-01-02T03:04:05.000Z' });
  const configuration = {
    _only: ['summary', 'author', 'tags'],
    _descend: { author: {}, tags: { _descendAll: { _exclude: ['name'] } } },
  };
  assert.deepEqual(await rendered(new Post(), configuration), {
    summary: 'Short',
    author: { name: 'Ada' },
    tags: [{}],
  });
});

test('exposes the identifier and class on request', async () => {
  const each = { _only: [], _exposeObjectIdentifier: true, _exposedObjectIdentifierKey: 'uid', _exposeClassName: 2 };
  assert.deepEqual(await rendered([new Post()], { _descendAll: each }), [{ uid: 'p1', __class: 'Post' }]);
});

test('shows plain data whole, less what is excluded', async () => {
  const data = {
    list: new Set([1n]),
    map: new Map([['a', { b: 1, c: 2 }]]),
    url: new URL('http://a.test/'),
    hidden: 1,
  };
  const configuration = { _exclude: ['hidden'], map: { a: { _only: ['b'] } } };
  assert.deepEqual(await rendered(data, configuration), { list: ['1'], map: { a: { b: 1 } }, url: 'http://a.test/' });
});

test('survives cycles in data, objects and configuration', async () => {
  const data = { name: 'a' };
  data.self = data;
  assert.deepEqual(await rendered(data), { name: 'a', self: null });
  const post = new Post();
  post.author.posts.push(post);
  const configuration = { _only: ['author'], _descend: {} };
  configuration._descend.author = { _descend: { posts: { _descendAll: configuration } } };
  assert.deepEqual(await rendered(post, configuration), { author: { name: 'Ada', posts: [{ __identity: 'p1' }] } });
});

test('several variables become keys, and nothing waits unless it must', () => {
  const view = new JsonView().assignMultiple({ a: 1, b: 2 });
  assert.equal(view.render(), 'null');
  assert.equal(view.setVariablesToRender(['a', 'c']).render(), '{"a":1,"c":null}');
});

test('takes options, and refuses unknown ones', async () => {
  assert.equal(await rendered(new Post().date, {}, { datetimeFormat: 'Y' }), '2026');
  assert.equal(new JsonView().configure({ jsonEncodingOptions: 128 }).assign('value', [1]).render(), '[\n    1\n]');
  assert.throws(() => new JsonView().configure({ indnet: 2 }), { hint: /indent/ });
});
