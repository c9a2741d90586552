import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { MillraceError } from '../../../base/errors/errors.ts';
import { parsePointcut } from './pointcut-parser.ts';

test('operators and parentheses inside strings and patterns are no syntax', () => {
  const tree = parsePointcut(`method(A\\(B|C)->(show|edit)Action(note == "a) || \\"b\\"", id in (1, -2.5, NULL)))`);
  assert.deepEqual(tree.literalNames, ['showAction', 'editAction']);
  assert.ok(tree.classPattern.test('A\\C'));
  assert.equal(tree.comparisons[0].right.value, 'a) || "b"');
  assert.deepEqual(
    tree.comparisons[1].right.items.map(({ value }) => value),
    [1, -2.5, null],
  );
});

test("patterns are PHP's", () => {
  for (const pattern of ['[[:alpha:]]{5}', '(?i)BUILD', 'b.*+']) {
    const { methodPattern } = parsePointcut(`method(A->${pattern}())`);
    assert.deepEqual([methodPattern.test('build'), methodPattern.test('rebuild')], [true, false], pattern);
  }
});

test('malformed expressions are refused', () => {
  const expressions = [
    '',
    'class(A) &&',
    'class(A) class(B)',
    'class(A) & class(B)',
    'class([)',
    'method(public protected A->b())',
    'method(A->b(limit > {parameters.max}))',
    'method(A->b(limit = 1))',
    'method(A->b(region == north))',
    'method(A->b(a.constructor.name == "x"))',
    'within(A\\.*)',
    'evaluate()',
    `${'('.repeat(5000)}class(A)`,
    `${'!'.repeat(5000)}class(A)`,
    'class(A)'.repeat(10_000),
  ];
  for (const expression of expressions)
    assert.throws(() => parsePointcut(expression), { code: 'POINTCUT_SYNTAX' }, expression);
});

test('any text gives a tree or a deliberate error', () => {
  const pieces = [
    'method(',
    'class(',
    'setting(',
    'evaluate(',
    ...'( ) () -> && || ! " \' \\ , == in .* A this.a 1 # [ ='.split(' '),
    ' ',
  ];
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 14 }), (parts) => {
    try {
      return typeof parsePointcut(parts.join('')).kind === 'string';
    } catch (error) {
      return error instanceof MillraceError;
    }
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});
