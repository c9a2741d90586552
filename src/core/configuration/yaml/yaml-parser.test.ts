import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { MillraceError } from '../../../base/errors/errors.ts';
import { Placeholders } from '../placeholders.ts';
import { treeFromParsed } from '../tree.ts';
import { parseYaml } from './yaml-parser.ts';

const read = (source) =>
  new Placeholders({}, {}).valueOf(treeFromParsed(parseYaml(source, 'a.yaml'), { file: '', line: 1 }));

test('unquoted values mean what they mean to Flow', () => {
  assert.deepEqual(
    read('[tRUE, 089, 1.10, +5, 1e3, .5, -.inf, 1.2.3, 12345678901234567890, 2024-03-01T01:00:00+01:00]'),
    [true, '089', 1.1, 5, 1000, 0.5, -Infinity, '1.2.3', '12345678901234567890', 1709251200],
  );
});

test('the liberties of Flow’s parser are taken too, and lines stay where they are', () => {
  const source =
    "a:\n  list: [\n  x,\n\n  { y: 1 }\n  ]\n  text: 'one\n  two'\n  dash: - # c\n  comma: , it's\nb: |\n  end";
  assert.deepEqual(read(source), {
    a: { list: ['x', { y: 1 }], text: 'one two', dash: '-', comma: ", it's" },
    b: 'end',
  });
  assert.throws(() => read(`${source}\nb: 1`), { line: 13, message: /already set in line 11/ });
  assert.deepEqual(read('[2024-13-45]'), ['2024-13-45']);
});

for (const [name, source, line, message] of [
  ['a duplicate key', 'a:\n  b: 1\n  c: 2\n  b: 3\n', 4, /"b" is already set in line 2/],
  ['a tab', 'a:\n  b: 1\n\tc: 2\n', 3, /indented with a tab/],
  ['a Markdown fence', '```yaml\na: 1\n```\n', 1, /code fence/],
  ['a tab in a list', "- a: 'x'\n\tb: 1\n", 2, /indented with a tab/],
  ['a no-break space after a key', 'a:\u00a01\nb: 2\n', 1, /no-break space/],
  ['a no-break space as indentation', 'a:\n\u00a0\u00a0b: 2\n', 2, /no-break space/],
  ['a key without a space after its colon', 'a:\n  b: {c:1}\n', 2, /"c:1" has no value/],
  ['a list that is never closed', 'a: [x, y\nb: 1\nc: 2\n', 2, /end with a \]/],
  ['a quote that is never closed', "a: 'x\nb: 'y'\n", 1, /Missing closing/],
  ['a decimal as a key', '1.0: a\n', 1, /text or an integer/],
  ['an unquoted placeholder', '\na: %env:A%\n', 2, /single quotes/],
  ['a PHP constant', 'a: !php/const PHP_EOL\n', 1, /!php\/const is not supported/],
  ['an alias of its own parent', 'a: &a\n  b: *a\n', 2, /no anchor/],
  ['the key __proto__', '__proto__:\n  a: 1\n', 1, /not allowed/],
]) {
  test(`${name} is an error with file and line`, () => {
    assert.throws(() => read(source), { code: 'CONFIGURATION_SYNTAX', file: 'a.yaml', line, message });
  });
}

test('alias bombs and deep nesting are refused', () => {
  const levels = (count, body) =>
    ['l0: &l0 x', ...Array.from({ length: count }, (_, n) => `l${n + 1}: &l${n + 1} [${body(`*l${n}`)}]`)].join('\n');
  for (const source of [
    levels(12, (alias) => Array(9).fill(alias).join(',')),
    levels(200, (alias) => alias),
    `a: &a ${'x'.repeat(100_000)}\nb: [${Array(1000).fill('*a').join(',')}]`,
    '['.repeat(1_000_000),
    '- '.repeat(100_000),
  ]) {
    assert.throws(() => read(source), { code: 'CONFIGURATION_TOO_COMPLEX' });
  }
});

test('data that is written as YAML reads back the same', () => {
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { depthSize: 'small' },
      fc.oneof(
        fc.integer(),
        fc.boolean(),
        fc.constant(null),
        fc.string().filter((text) => !text.includes('%')),
      ),
      fc.array(tie('data')),
      fc.dictionary(fc.stringMatching(/^[a-z0-9 .:]{1,5}$/), tie('data'), { noNullPrototype: true }),
    ),
  }));
  const property = fc.property(data, (value) => {
    assert.deepEqual(read(stringify(value, { defaultStringType: 'QUOTE_DOUBLE' })), value);
  });
  fc.assert(property, { seed: 1 });
});

test('any text gives a value or a deliberate error', () => {
  const pieces = fc.constantFrom(
    'a',
    ': ',
    '- ',
    '\n',
    '  ',
    '[',
    ']',
    '{',
    '}',
    ',',
    '&a ',
    '*a',
    '<<',
    '? ',
    '"',
    '!',
    '|',
    '#',
    '---',
  );
  const property = fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
    try {
      read(parts.join(''));
    } catch (error) {
      assert.ok(error instanceof MillraceError, error);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
