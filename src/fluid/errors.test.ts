import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { TemplateEngine } from './engine.ts';
import { defineViewHelper, Fluid } from '../fluid.ts';
import { literalOf, MAX_NESTING } from './parser/tree.ts';
import { MAX_DEPTH } from './runtime/frame.ts';

const files = {
  'Layouts/Page.html': '',
  'Partials/Teaser.html': 'one\n  {list}',
  'Partials/Endless.html': '{pause}<f:render partial="Endless" arguments="{_all}" />',
  'Components/Badge/Badge.html': '<f:argument name="label" type="string" />',
  'Components/Endless/Endless.html': '<c:endless />',
};

const render = (source: string, variables?: object): Promise<string> =>
  new Fluid({ files: { ...files, 'Templates/Page.html': source } }).render('Page', variables);

describe('an error', () => {
  test('shows the file, the line and the nearest name', async () => {
    await assert.rejects(render('<p>\n  <f:fomat.raw />\n</p>'), {
      message: [
        'There is no ViewHelper or component f:fomat.raw.',
        '  in Templates/Page.html:2:3',
        '  2 |   <f:fomat.raw />',
        '    |   ^',
        'Hint: Did you mean "f:format.raw"?',
      ].join('\n'),
    });
  });

  for (const [source, code, column, hint] of [
    ['{a -> f:cuont()}', 'FLUID_UNKNOWN_VIEW_HELPER', 7, /"f:count"/],
    ['<f:if condition="{f:cuont()}" />', 'FLUID_UNKNOWN_VIEW_HELPER', 19, /"f:count"/],
    ['<c:bagde />', 'FLUID_UNKNOWN_VIEW_HELPER', 1, /"c:badge"/],
    ['<o:p />', 'FLUID_UNKNOWN_NAMESPACE', 1, /\{namespace o\}/],
    ['{namespace x}<f:if conditon="1" />', 'FLUID_UNKNOWN_ARGUMENT', 14, /"condition"/],
    ['<c:badge lable="a" />', 'FLUID_UNKNOWN_ARGUMENT', 1, /"label"/],
    ['..<f:render partial="Taeser" />', 'FLUID_NOT_FOUND', 3, /"Teaser".*Partials\/Taeser\.html/],
    ['<f:layout name="Pgae" />', 'FLUID_NOT_FOUND', 1, /"Page"/],
    ['<f:section name="Main" /><f:render section="Mian" />', 'FLUID_NOT_FOUND', 26, /"Main"/],
    ['..<f:if condition="1">', 'FLUID_SYNTAX', 3, /<\/f:if>/],
    ['..{list}', 'FLUID_INVALID_VALUE', 4, /f:join/],
    ['..{pending}', 'FLUID_INVALID_VALUE', 4, /f:join/],
  ] as const) {
    test(`points at the cause in ${source}`, async () => {
      const variables = { list: [], pending: Promise.resolve([]) };
      await assert.rejects(render(`\n${source}`, variables), {
        code,
        file: 'Templates/Page.html',
        line: 2,
        column,
        hint,
      });
    });
  }

  test('in a partial names the partial', async () => {
    const page = render('<f:render partial="Teaser" arguments="{list: {0: 1}}" />');
    await assert.rejects(page, { file: 'Partials/Teaser.html', line: 2, column: 4 });
  });

  test('suggests the nearest template', async () => {
    await assert.rejects(new Fluid({ files: { 'Templates/Index.html': '' } }).render('Idnex'), { hint: /"Index"/ });
  });

  test("of a ViewHelper's own passes unchanged", async () => {
    const failure = new RangeError('mine');
    const fluid = new Fluid({
      viewHelpers: { x: { fail: defineViewHelper({ render: () => Promise.reject(failure) }) } },
    });
    await assert.rejects(fluid.renderString('<x:fail />'), (error) => error === failure);
  });
});

describe('the limit', () => {
  const code = '{code -> f:inline()}';
  for (const source of [
    '<f:render partial="Endless" />',
    '<f:render partial="Endless" arguments="{_all}" />',
    '<f:section name="S"><f:render section="S" /></f:section><f:render section="S" />',
    '<c:endless />',
    code,
  ]) {
    test(`ends the recursion of ${source}`, async () => {
      const page = render(source, { code, pause: Promise.resolve('') });
      await assert.rejects(page, { code: 'FLUID_LIMIT', reason: new RegExp(`${MAX_DEPTH} deep`), line: 1 });
    });
  }

  test('allows a recursion up to it', async () => {
    const source =
      '<f:section name="S"><f:if condition="{n} > 1" else="end"><f:render section="S" arguments="{n: \'{n - 1}\'}" /></f:if>' +
      '</f:section><f:render section="S" arguments="{n: n}" />';
    assert.equal(await render(source, { n: MAX_DEPTH }), 'end');
    await assert.rejects(render(source, { n: MAX_DEPTH + 1 }), { code: 'FLUID_LIMIT' });
  });

  const nestings: Record<string, (depth: number) => string> = {
    conditions: (depth) => `${'<f:if condition="1">'.repeat(depth)}a${'</f:if>'.repeat(depth)}`,
    loops: (depth) => `${'<f:for each="{one}" as="b">'.repeat(depth)}a${'</f:for>'.repeat(depth)}`,
    ViewHelpers: (depth) => `${'<f:spaceless>'.repeat(depth)}a${'</f:spaceless>'.repeat(depth)}`,
    chains: (depth) => `{a${' -> f:format.trim()'.repeat(depth)}}`,
    arrays: (depth) => `<f:if condition="${'{a: '.repeat(depth - 1)}1${'}'.repeat(depth - 1)}">a</f:if>`,
    parentheses: (depth) => `<f:if condition="${'('.repeat(depth)}1${')'.repeat(depth)}">a</f:if>`,
    paths: (depth) => `${'{'.repeat(depth)}a${'}'.repeat(depth)}`,
  };
  for (const [name, nest] of Object.entries(nestings)) {
    test(`allows ${MAX_NESTING} levels of ${name}, and no more`, async () => {
      assert.equal(await render(nest(MAX_NESTING), { a: Promise.resolve('a'), one: [1] }), 'a');
      for (const depth of [MAX_NESTING + 1, 20_000]) {
        await assert.rejects(render(nest(depth)), {
          code: 'FLUID_LIMIT',
          reason: new RegExp(`${MAX_NESTING} deep`),
          line: 1,
        });
      }
    });
  }

  test('covers data that contains itself', async () => {
    const circle: unknown[] = [];
    circle.push(circle);
    for (const source of ['{circle -> f:flatten()}', '{circle -> f:format.json()}']) {
      await assert.rejects(render(source, { circle }), { code: 'FLUID_LIMIT', line: 1 });
    }
  });
});

describe('an inspection', () => {
  const inspect = (source: string) =>
    new TemplateEngine().inspect({ id: 'page', file: 'Page.html', read: () => source });

  test('collects every wrong name, and still gives the calls', () => {
    const { template, problems } = inspect('<x:a>\n<f:render partial="Row" sectoin="A" /></x:a>\n{a -> f:cuont()}');
    assert.deepEqual(
      problems.map(({ code, line }) => `${line} ${code}`),
      ['1 FLUID_UNKNOWN_NAMESPACE', '2 FLUID_UNKNOWN_ARGUMENT', '3 FLUID_UNKNOWN_VIEW_HELPER'],
    );
    assert.equal(literalOf(template!.calls[1]!.arguments.get('partial')), 'Row');
  });

  test('tells what a prefix was declared as', () => {
    const { template } = inspect('{namespace x=Acme\\ViewHelpers}{namespace y}<x:a />');
    assert.deepEqual(
      ['x', 'y'].map((prefix) => template!.namespaces.declaredAs(prefix)),
      [['Acme\\ViewHelpers'], []],
    );
  });

  test('reports errors of the parser and the compiler, and renders nothing', () => {
    assert.equal(inspect('<f:if>').problems[0]?.code, 'FLUID_SYNTAX');
    assert.equal(inspect('<f:section name="{a}" />').problems[0]?.code, 'FLUID_SYNTAX');
    assert.deepEqual(inspect('<f:render partial="Gone" />').problems, []);
  });
});
