import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { compile, EelContext, evaluate, MillraceError, standardHelpers } from '../eel.ts';

const run = (expression, variables = {}, allowedMethods = []) =>
  evaluate(expression, new EelContext({ ...standardHelpers, ...variables }, { allowedMethods }));

describe('the context', () => {
  class Post {
    title = 'Snow';
    get slug() {
      return 'snow';
    }
    related() {
      return new Post();
    }
    remove() {
      assert.fail('remove() was called');
    }
  }
  const post = new Post();

  test('gives properties and accessors, and no way to code', () => {
    assert.deepEqual(run('[post.title, post.slug]', { post }), ['Snow', 'snow']);
    const paths = 'post.remove, post.constructor, post.__proto__, post["__proto__"], String.trim, toString, list.map';
    assert.deepEqual(run(`[${paths}]`, { post, list: [] }), Array(7).fill(null));
  });

  test('allows only the listed paths', () => {
    assert.equal(run('post.related().title', { post }, ['post.related']), 'Snow');
    assert.equal(run('posts[0].related().title', { posts: [post] }, ['posts.*.related']), 'Snow');
    for (const expression of ['post.remove()', 'post.related().related()', 'other.related()']) {
      assert.throws(() => run(expression, { post, other: post }, ['post.related']), { code: 'EEL_METHOD_NOT_ALLOWED' });
    }
  });

  test('is not passed by a parameter, a callback or what all objects inherit', () => {
    const refused = (expression, code) =>
      assert.throws(() => run(expression, { post, safe: {}, service: { remove: post.remove } }, ['safe.*']), { code });
    refused('Array.map([post], safe => safe.remove())', 'EEL_METHOD_NOT_ALLOWED');
    refused('Array.map([1], post.remove)', 'EEL_INVALID_VALUE');
    refused('Array.map([1], Array.first(service))', 'EEL_INVALID_VALUE');
    refused('Array.map(service, f => "" + {toString: f})', 'EEL_INVALID_VALUE');
    refused('Array.set(service, "allowsCallOfMethod", x => true).remove()', 'EEL_METHOD_NOT_ALLOWED');
    refused('Array.map([f => Array.map([f], f)], f => Array.map([f], f))', 'EEL_INVALID_VALUE');
    refused('safe.__defineGetter__("a", x => 1)', 'EEL_METHOD_UNKNOWN');
    refused('safe.constructor()', 'EEL_METHOD_UNKNOWN');
  });

  test('may be an instance, whose methods go by their bare name', () => {
    assert.equal(evaluate('related().slug', new EelContext(post, { allowedMethods: ['*'] })), 'snow');
  });
});

describe('the parser', () => {
  test('points at the place of an error', () => {
    assert.throws(() => compile('a &&\n  (b || )'), { code: 'EEL_SYNTAX', line: 2, column: 9 });
  });

  test('refuses what is too deep or too long', () => {
    for (const expression of [
      '('.repeat(50_000),
      `${'!'.repeat(50_000)}a`,
      `${'1+'.repeat(40_000)}1`,
      'a=>'.repeat(999),
      ' '.repeat(200_000),
    ]) {
      assert.throws(() => compile(expression), { code: 'EEL_SYNTAX' });
    }
  });

  test('reads any quoted text back', () => {
    const property = fc.property(fc.string({ unit: 'binary' }), fc.constantFrom('"', "'"), (text, quote) => {
      assert.equal(run(quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote), text);
    });
    fc.assert(property, { seed: 1 });
  });

  test('gives arithmetic its usual precedence', () => {
    const terms = fc.array(fc.tuple(fc.constantFrom('+', '-', '*', '/'), fc.integer({ min: 1, max: 99 })));
    const property = fc.property(terms, (drawn) => {
      const expression = `7 ${drawn.flat().join(' ')}`;
      assert.equal(run(expression), new Function(`return ${expression}`)());
    });
    fc.assert(property, { seed: 1 });
  });
});

test('the bundle for browsers runs without Node.js and without generating code', () => {
  const options = { bundle: true, platform: 'browser', globalName: 'eel', write: false };
  const [{ text }] = buildSync({ ...options, entryPoints: [`${import.meta.dirname}/index.ts`] }).outputFiles;
  const use = `eel.evaluate('String.md5(Array.join(Array.map(["la", "mp"], x => x), ""))', new eel.EelContext(eel.standardHelpers))`;
  const sandbox = { contextCodeGeneration: { strings: false } };
  assert.equal(runInNewContext(`${text};${use}`, { TextEncoder }, sandbox), '263addb7611158a2c3db7c164a20cc2f');
});

function assertDeliberate(expression) {
  try {
    run(expression, { a: { b: [1, 'x'] }, day: new Date(0) });
  } catch (error) {
    assert.ok(error instanceof MillraceError, `${expression}: ${error.stack}`);
  }
}

test('any sequence of tokens gives a value or a deliberate error', () => {
  const tokens = fc.constantFrom(
    ...'a .b [ ] ( ) { } , : ? ! - + % < == || => 1 0 "x" null day Array.map('.split(' '),
    ' ',
  );
  fc.assert(
    fc.property(fc.array(tokens, { maxLength: 9 }), (drawn) => assertDeliberate(drawn.join(''))),
    { seed: 1, numRuns: 3000 },
  );
});

test('any call of a helper gives a value or a deliberate error', () => {
  const methods = Object.entries(standardHelpers).flatMap(([name, helper]) =>
    Object.keys(helper).map((method) => `${name}.${method}`),
  );
  const values = fc.constantFrom(
    'a',
    'a.b',
    '[]',
    'day',
    'null',
    'true',
    '-2',
    '0',
    '1.5',
    '999999999999999',
    '""',
    '"%/é"',
    '"/./"',
    '"P1D"',
    'x => x',
    'Math.sqrt(-1)',
  );
  const property = fc.property(fc.constantFrom(...methods), fc.array(values, { maxLength: 4 }), (method, drawn) =>
    assertDeliberate(`${method}(${drawn.join(', ')})`),
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
