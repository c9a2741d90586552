import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { promiseHooks } from 'node:v8';
import fc from 'fast-check';
import { TemplateEngine } from './engine.ts';
import { Fluid } from '../fluid.ts';

const fluid = new Fluid({ files: { 'Partials/Show.html': '{value}{settings.site}' } });

/** A path that is written out is compiled, and one that a variable holds is followed at run time. They must agree. */
async function read(path: string, subject: unknown): Promise<string> {
  const written = await fluid.renderString(`{subject.${path}}`, { subject });
  assert.equal(await fluid.renderString('{subject.{path}}', { subject, path }), written, path);
  return written;
}

describe('a path', () => {
  class Post {
    static secret = 'static';
    title = 'Snow';
    #slug = 'snow';
    get slug() {
      return this.#slug;
    }
    getAuthor() {
      return { name: 'Ines' };
    }
    getType() {
      return Post;
    }
    isPublished() {
      return true;
    }
    hasTags() {
      return true;
    }
    getComment(_id: number) {
      assert.fail('a getter with a parameter was called');
    }
    remove() {
      assert.fail('remove() was called');
    }
  }

  test('reads fields, accessors, and get, is and has methods', async () => {
    for (const [path, expected] of Object.entries({
      title: 'Snow',
      slug: 'snow',
      'author.name': 'Ines',
      published: '1',
      tags: '1',
    })) {
      assert.equal(await read(path, new Post()), expected);
    }
  });

  test('prefers the get method to the field', async () => {
    assert.equal(await read('name', { name: 'field', getName: () => 'method' }), 'method');
  });

  test('reads arrays, Maps and objects without a prototype', async () => {
    assert.equal(await read('1.0', [[], ['a']]), 'a');
    assert.equal(await read('a', Object.assign(Object.create(null), { a: 1 })), '1');
    const map = new Map<unknown, string>([
      ['size', 'XL'],
      ['keys', 'C major'],
      [7, 'seven'],
      ['name', 'Ines'],
    ]);
    for (const [key, value] of map) assert.equal(await read(String(key), map), value);
  });

  test('calls no other method', async () => {
    for (const path of ['remove', 'remove.name', 'getAuthor', 'comment', 'toString', 'valueOf', 'ownProperty']) {
      assert.equal(await read(path, new Post()), '');
    }
    const list = [1];
    assert.equal(await read('pop', list), '');
    assert.deepEqual(list, [1]);
  });

  test('reaches no constructor, prototype or function', async () => {
    const paths = [
      'constructor',
      'constructor.name',
      '__proto__',
      'prototype',
      'name',
      'type.secret',
      'type.prototype.slug',
    ];
    for (const subject of [new Post(), Post, {}, [], 'text', 1, new Map(), new Date()]) {
      for (const path of paths) assert.equal(await read(path, subject), '', path);
    }
    assert.equal(await fluid.renderString('{constructor}{__proto__}{constructor.name}{toString}'), '');
  });

  test('writes to no prototype', async () => {
    const template =
      '<f:variable name="__proto__" value="{leak: 1}" />{leak}<f:alias map="{__proto__: {leak: 1}}">{leak}</f:alias>' +
      '<f:for each="{0: {leak: 1}}" as="__proto__">{leak}</f:for><f:render partial="Show" arguments="{parsed}" />';
    assert.equal(await fluid.renderString(template, { parsed: JSON.parse('{"__proto__": {"value": 1}}') }), '');
  });

  test('resolves an inner path first', async () => {
    const variables = { labels: { draft: 'Draft' }, post: { state: Promise.resolve('draft') } };
    assert.equal(await fluid.renderString('{labels.{post.state}}', variables), 'Draft');
  });

  test('finds settings in partials and sections', async () => {
    const template =
      '<f:section name="S">{settings.site}<f:render partial="Show" /></f:section><f:render section="S" />';
    assert.equal(await fluid.renderString(template, { settings: { site: 'a' }, value: 'hidden' }), 'aa');
  });
});

describe('waiting', () => {
  const lazy = (load: () => unknown): PromiseLike<unknown> => ({
    // oxlint-disable-next-line unicorn/no-thenable -- a lazy relation is one
    then: (resolve, reject) => Promise.resolve(load()).then(resolve, reject),
  });

  test('happens at every step of a path', async () => {
    const post = Promise.resolve({
      getAuthor: async () => ({ address: lazy(() => ({ town: Promise.resolve('<Kiel>') })) }),
    });
    assert.equal(await read('author.address.town', post), '&lt;Kiel&gt;');
  });

  test('reads an async iterable once, however often it is used', async () => {
    async function* letters() {
      yield* ['a', 'b'];
    }
    const template =
      '<f:if condition="{list}">{list -> f:count()}<f:for each="{list}" as="item">{item}</f:for>{list.0}</f:if>';
    assert.equal(await fluid.renderString(template, { list: letters() }), '2aba');
  });

  test('does not load what is only passed on', async () => {
    const relation = lazy(() => assert.fail('it was loaded'));
    const template = '<f:variable name="a" value="{relation}" /><f:render partial="Show" arguments="{unused: a}" />';
    assert.equal(await fluid.renderString(template, { relation }), '');
  });

  test('passes a rejection on', async () => {
    const failure = new Error('down');
    await assert.rejects(fluid.renderString('a{b}', { b: Promise.reject(failure) }), (error) => error === failure);
  });

  const PAGE = `<f:for each="{rows}" as="row" key="key" iteration="i"><f:variable name="sum" value="{sum + row.n}" />
    <f:if condition="{row.n} > 1 && {row.on}"><f:then>{row.n}</f:then><f:else if="{row.on}">{key}</f:else><f:else>-</f:else></f:if>
    <f:switch expression="{row.n}"><f:case value="{i.index}">{row.text}</f:case><f:defaultCase>{row.on ? row.text : sum}</f:defaultCase></f:switch>
    <f:for each="{row.list}" as="item">{item -> f:format.number()}<f:cycle values="{row.list}" as="c">{c}</f:cycle></f:for>
    <f:render section="S" arguments="{text: row.text}" default="{row.n}" /></f:for>{sum}
    <f:section name="S">{text -> f:format.case()}</f:section>`;

  const GROUPS = '<f:groupedFor each="{rows}" as="group" groupBy="n">{groupKey}:{group -> f:count()}</f:groupedFor>';

  test('makes no promise if nothing is pending', (t) => {
    const file = (id: string, source: string) => ({ id, read: () => source });
    const source = {
      layout: () => file('layout', '<f:render section="Main" />'),
      partial: () => file('partial', PAGE),
    };
    const page = file(
      'page',
      '<f:layout /><f:section name="Main"><f:render partial="P" arguments="{_all}" /></f:section>',
    );
    const onPromise = t.mock.fn();
    const stop = promiseHooks.onInit(onPromise);
    const output = new TemplateEngine().render(page, source, { rows: [{ n: 2, on: true, text: 'snow', list: [1] }] });
    stop();
    assert.match(output as string, /SNOW/);
    assert.equal(onPromise.mock.callCount(), 0);
  });

  test('changes neither the output nor what is read, wherever it happens', async () => {
    const row = fc.record({
      n: fc.nat(3),
      on: fc.boolean(),
      text: fc.string(),
      list: fc.array(fc.nat(9), { maxLength: 3 }),
    });
    const run = async (rows: object[], isPending: (read: number) => boolean) => {
      const reads: string[] = [];
      const watched = rows.map(
        (values) =>
          new Proxy(values, {
            get(target, name) {
              if (!Object.hasOwn(target, name)) return undefined;
              const value = Reflect.get(target, name);
              return isPending(reads.push(String(name))) ? Promise.resolve(value) : value;
            },
          }),
      );
      return { output: await fluid.renderString(PAGE + GROUPS, { rows: watched }), reads };
    };
    await fc.assert(
      fc.asyncProperty(fc.array(row, { maxLength: 4 }), fc.uniqueArray(fc.nat(50)), async (rows, pending) => {
        assert.deepEqual(await run(rows, (read) => pending.includes(read)), await run(rows, () => false));
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
