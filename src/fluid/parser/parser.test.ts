import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Fluid, MillraceError } from '../../fluid.ts';

const fluid = new Fluid({ files: { 'Components/Box/Box.html': '[<f:slot />]', 'Partials/a.html': '{a}' } });
const variables = { a: 'a', list: ['a', 1], map: { a: { a: 1 } }, later: Promise.resolve(2) };

const PIECES = [
  ...'{}{}()<>"\'\\,:.=?!|%+- \n0a',
  ...'list map later _all true -> && == {a} {list} {{{ }}} <![CDATA[ ]]> /> {0:a} {later}'.split(' '),
  ...'f:if(condition: then: f:count() f:format.raw(value: f:render(partial: f:inline(code: x:y()'.split(' '),
  ...'<f:then> </f:then> <f:else> </f:else> </f:if> </f:for> <c:box> </c:box> <f:comment> </f:comment>'.split(' '),
  '<f:if condition="',
  '">',
  '" />',
  '<f:for each="{list}" as="',
  '<f:variable name="a" value="',
  '<f:alias map="',
  '<f:argument name="a" type="',
  ' as ',
  '{namespace x}',
  '{escaping off}',
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''));
const inContext = fc
  .tuple(
    fc.constantFrom('§', '{§}', '<f:if condition="§">a</f:if>', '<f:format.json value="{§}" />', '{f:or(§)}'),
    soup,
  )
  .map(([context, text]) => context.replace('§', () => text));

test('any source renders, or fails with an error that points into it', async () => {
  await fc.assert(
    fc.asyncProperty(inContext, async (source) => {
      try {
        assert.equal(typeof (await fluid.renderString(source, variables)), 'string');
      } catch (error) {
        if (!(error instanceof MillraceError)) throw error;
        assert.ok(error.column! <= source.split('\n')[error.line! - 1]!.length, error.message);
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('text without braces and prefixed tags stays as it is', async () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'<>/"\'\\`$}\r\n\u2028\uD800'), fc.string({ unit: 'binary', maxLength: 1 })),
  });
  await fc.assert(
    fc.asyncProperty(
      text.filter((each) => !/[{:]/.test(each)),
      async (each) => {
        assert.equal(await fluid.renderString(`${each}{a}${each}`, variables), `${each}a${each}`);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('JSON stays as it is', async () => {
  const word = fc.stringMatching(/^[\w ,.!#-]{0,8}$/);
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.integer(),
      fc.boolean(),
      tie('object'),
      fc.array(tie('value'), { maxLength: 3 }),
    ),
    object: fc.dictionary(word, tie('value'), { minKeys: 1, maxKeys: 3 }),
  }));
  await fc.assert(
    fc.asyncProperty(object, fc.constantFrom(0, 2), async (value, indent) => {
      const json = JSON.stringify(value, undefined, indent);
      assert.equal(await fluid.renderString(json), json);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('CSS, scripts and Alpine attributes stay as they are', async () => {
  for (const source of [
    '<style>a { color: red; } @media (min-width: 40em) { p { margin: 0 auto } }</style>',
    '<script>if (a) { go({ id: 1, tags: [] }); } else { stop(); }</script>',
    '<div x-data="{ open: false, toggle() { this.open = !this.open } }" :class="{ \'is-open\': open }" x-on:click="toggle">',
  ]) {
    assert.equal(await fluid.renderString(source), source);
  }
});

test('a quoted argument arrives as it was meant, in tag and inline syntax', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a "\'\\,:()>|\n港') }).map((each) => `${each}.`);
  await fc.assert(
    fc.asyncProperty(text, fc.constantFrom('"', "'"), async (value, quote) => {
      const quoted = quote + value.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote;
      assert.equal(await fluid.renderString(`<f:format.raw value=${quoted} />`), value);
      assert.equal(await fluid.renderString(`{f:format.raw(value: ${quoted})}`), value);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a condition has the precedence of its operators', async () => {
  type Term = { source: string; value: boolean };
  const joined = (operator: string, holds: 'some' | 'every') => (terms: Term[]) => ({
    source: terms.map(({ source }) => source).join(operator),
    value: terms[holds](({ value }) => value),
  });
  const { or } = fc.letrec<Record<string, Term>>((tie) => ({
    or: fc.array(tie('and'), { minLength: 1, maxLength: 3 }).map(joined(' || ', 'some')),
    and: fc.array(tie('term'), { minLength: 1, maxLength: 3 }).map(joined(' && ', 'every')),
    term: fc.oneof(
      { maxDepth: 2 },
      fc.nat(4).map((number) => ({ source: `{later} < ${number}`, value: 2 < number })),
      tie('or').map(({ source, value }) => ({ source: `!(${source})`, value: !value })),
    ),
  }));
  await fc.assert(
    fc.asyncProperty(or!, async ({ source, value }) => {
      assert.equal(
        await fluid.renderString(`<f:if condition="${source}" then="y" else="n" />`, variables),
        value ? 'y' : 'n',
      );
    }),
    { seed: 1, numRuns: 100 },
  );
});
