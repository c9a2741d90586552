import assert from 'node:assert/strict';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { TestApplication } from 'millrace/testing';

describe('the blog', () => {
  let application;
  const asVisitor = (uri, options) => application.browser().open(uri, options);
  const asEditor = (uri) => application.browser({ roles: ['Acme.Blog:Editor'] }).open(uri);

  beforeEach(async () => {
    application = await TestApplication.boot({ rootPath: join(import.meta.dirname, '..') });
    await application.run(() => application.get('Acme\\Blog\\Domain\\Service\\SampleContent').add());
  });

  afterEach(() => application.shutdown());

  it("lists the newest posts in the theme's teaser, page by page", async () => {
    const first = await asVisitor('/');
    assert.deepEqual(first.attributes('.teaser h2 a', 'href').slice(0, 2), [
      '/posts/2026/first-snow',
      '/posts/2026/twelve-kilos-of-flour',
    ]);
    const second = await first.click('Older posts');
    assert.deepEqual(second.texts('.teaser h2'), ['Clearing the race', 'We bought a mill']);
    assert.deepEqual(second.texts('.pager a'), ['Newer posts']);
  });

  it('leads from a post to its category and its tags', async () => {
    const post = await asVisitor('/posts/2026/first-snow');
    assert.deepEqual(post.texts('h1'), ['First snow']);
    assert.deepEqual((await post.click('Seasons')).texts('h2'), ['First snow', 'We bought a mill']);
    assert.deepEqual((await post.click('wheel')).texts('h2'), ['First snow', 'The wheel turns again']);
  });

  it('answers 404 for what does not exist, and 400 for a page that is no number', async () => {
    for (const uri of ['/nowhere', '/posts/2026/nothing', '/?page=3']) {
      const page = await asVisitor(uri);
      assert.deepEqual([page.status, ...page.texts('h1')], [404, 'Page not found']);
    }
    const page = await asVisitor('/?page=x');
    assert.equal(page.status, 400);
    assert.match(page.texts('h1').join(), /page/);
  });

  it('shows an incomplete comment again, and a complete one as text', async () => {
    const post = await asVisitor('/posts/2026/first-snow');
    const again = await post.submit('#comments form', { 'comment[text]': '<b>Cold</b>' });
    assert.deepEqual(again.texts('.error'), ['This field is required.']);
    assert.deepEqual(again.texts('#comments h2'), ['0 comments']);

    const saved = await again.submit('#comments form', { 'comment[author]': 'A visitor' });
    assert.deepEqual(saved.texts('#comments h2, .comment p'), ['1 comment', '<b>Cold</b>']);
  });

  it('speaks German to a browser that asks for it, and remembers a choice', async () => {
    const german = await asVisitor('/', { headers: { 'accept-language': 'de-CH' } });
    assert.equal(german.texts('time')[0], '6. Dezember 2026');
    const chosen = await (await asVisitor('/')).click('Deutsch');
    assert.deepEqual((await chosen.click('First snow')).texts('#comments h2'), ['0 Kommentare']);
  });

  it('offers the posts as JSON', async () => {
    const posts = (await asVisitor('/api/posts')).json();
    assert.equal(posts.length, 7);
    assert.deepEqual(posts[0], {
      title: 'First snow',
      summary: 'The wheel stands still, and for once that is on purpose.',
      date: '2026-12-06T10:00:00.000Z',
      category: { name: 'Seasons' },
      tags: [{ name: 'wheel' }, { name: 'winter' }],
    });
    assert.match((await asVisitor('/api/posts/2026/first-snow')).json().content, /^Ice is/);
  });

  it('keeps drafts and the editor for editors', async () => {
    for (const uri of ['/posts/2026/plans-for-spring', '/api/posts/2026/plans-for-spring']) {
      assert.equal((await asVisitor(uri)).status, 404);
      assert.equal((await asEditor(uri)).status, 200);
    }
    assert.equal((await asVisitor('/editor/new')).url.pathname, '/login');
  });

  it('keeps the URL of a post that an editor renames', async () => {
    const form = await (await asEditor('/editor')).click('Edit');
    const taken = await form.submit('main form', { 'post[title]': 'First snow' });
    assert.equal(taken.texts('.error').length, 1);

    const values = { 'post[title]': 'The weir', 'post[draft]': false, newTags: 'Weir, oak' };
    assert.deepEqual((await taken.submit('main form', values)).texts('.notes li'), ['“The weir” is saved.']);
    const post = await asVisitor('/posts/2026/plans-for-spring');
    assert.deepEqual(post.texts('h1, .tags a'), ['The weir', 'oak', 'water', 'weir']);
  });

  it('lets an editor delete a post', async () => {
    const list = await (await asEditor('/editor')).submit('tr:nth-child(2) form');
    assert.deepEqual(list.texts('.notes li'), ['“First snow” is deleted.']);
    assert.equal((await asVisitor('/posts/2026/first-snow')).status, 404);
  });
});
