import assert from 'node:assert/strict';
import { test } from 'node:test';
import { regExpFromPcre } from './pcre.ts';

for (const [pattern, text, expected] of [
  ['#a/\\#\\-b#i', 'A/#-B', 'A/#-B'],
  ['{a{2}}', 'aaa', 'aa'],
  ['/{x}]/', '{x}]', '{x}]'],
  ['/[[:^alnum:]]/', 'a1.b', '.'],
  ['/[[:upper:][:digit:]]+/u', 'aÄ1b', 'Ä1'],
  ['/[\\w-.]+/', ' a-b.c ', 'a-b.c'],
  ['/[]a]+/', 'x]a', ']a'],
  ['/\\w+/u', 'Größe!', 'Größe'],
  ['/\\pL\\p{Greek}\\x{20ac}/u', 'aπ€', 'aπ€'],
  ['/(?P<x>a)(?P=x)/', 'aa', 'aa'],
  ['/a b # comment\n c/x', 'abc', 'abc'],
  ['/<.+>/U', '<a><b>', '<a>'],
  ['/(?i)\\Aa++\\z/', 'Aa', 'Aa'],
  ['/\\Q1+1\\E/', '11 1+1', '1+1'],
  ['/a$/', 'a\n', 'a'],
  ['/(?>ab|c)d/', 'abd', 'abd'],
  ['/a$/D', 'a\n', undefined],
]) {
  test(JSON.stringify(pattern), () => assert.equal(regExpFromPcre(pattern).exec(text)?.[0], expected));
}

test('what is malformed or has no counterpart is an error', () => {
  for (const pattern of ['', 'abca', '/a', '/a/q', '/(/', '/(?R)/', '/[[:nope:]]/']) {
    assert.throws(() => regExpFromPcre(pattern), { code: 'PATTERN_INVALID' }, pattern);
  }
});
