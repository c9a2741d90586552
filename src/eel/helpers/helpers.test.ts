import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import fc from 'fast-check';
import { EelContext, evaluate, standardHelpers } from '../../eel.ts';

const run = (expression, variables = {}) => evaluate(expression, new EelContext({ ...standardHelpers, ...variables }));

for (const [expression, expected] of [
  ['String.trim("--a-", "-")', 'a'],
  ['String.trim("abXc", "a..c")', 'X'],
  [
    '[String.startsWith("abab", "ab", 2), String.endsWith("abab", "ab", 2), String.endsWith("ab", "a")]',
    [true, true, false],
  ],
  ['String.replace("cat hat", ["c", "h"], ["b"])', 'bat at'],
  ['String.split("a,b,c", ",", -1)', ['a', 'b']],
  ['String.indexOf("😀ab", "b")', 2],
  ['String.pregReplace("a.b.c", "/[[:^alnum:]]/", "${0}-", 1)', 'a.-b.c'],
  ['String.pregMatch("ab", "/(?<first>a)(x)?/")', { 0: 'a', 1: 'a', first: 'a' }],
  ['String.pregSplit("a b  c", "/\\s+/", 2)', ['a', 'b  c']],
  ['String.cropAtSentence("One. Two words. Three.", 18, "…")', 'One. Two words. …'],
  ['String.wordCount("It\'s 5 past, Jörg")', 3],
  ['String.htmlSpecialChars("&amp; & <", true)', '&amp; &amp; &lt;'],
  ['String.stripTags("<p>a<b>c</b></p>", "<b>")', 'a<b>c</b>'],
  ['String.rawUrlDecode("100% %C3%BC")', '100% ü'],
  ['[String.base64decode("YQ*=="), String.base64decode("YQ*==", true)]', ['a', false]],
  ['[String.toBoolean("TRUE"), String.toBoolean("1"), String.toBoolean("yes")]', [true, true, false]],
  ['[String.chr(65), String.ord("A"), String.toString(true)]', ['A', 65, '1']],
  ['Array.sort(["b10", "b9", 10, 9, "B"])', [9, 10, 'B', 'b9', 'b10']],
  ['[Math.getPI(), Math.getSQRT1_2()]', [Math.PI, Math.SQRT1_2]],
  ['Array.concat([1], 2, {a: 3})', { 0: 1, 1: 2, a: 3 }],
  ['Array.unique([1, "1", 2])', { 0: 1, 2: 2 }],
  ['Array.range("a", "e", 2)', ['a', 'c', 'e']],
  ['Array.keys({"2": 0, "1": 0})', [2, 1]],
  ['Array.sort(Array.shuffle([1, 2, 3]))', [1, 2, 3]],
  [
    '[Math.round(1.005, 2), Math.trunc(-1.7), Math.min(3, "2"), Math.hypot(3, 4), Math.randomInt(4, 4)]',
    [1.01, -1, '2', 5, 4],
  ],
  [
    'Json.stringify({a: "ü/<"}, ["JSON_UNESCAPED_UNICODE", "JSON_UNESCAPED_SLASHES", "JSON_HEX_TAG"])',
    '{"a":"ü/\\u003C"}',
  ],
  ['Date.format(Date.add(Date.create("2024-01-31 10:00"), "P1M1DT2H"), "Y-m-d H:i")', '2024-03-03 12:00'],
  ['Date.dayOfMonth(Date.subtract(Date.parse("01.03.2024", "d.m.Y"), "P1D"))', 29],
  ['Date.diff(Date.create("2024-03-10"), Date.create("2023-01-05")).format("%R %y %M %d, %a")', '- 1 02 5, 430'],
  ['[Date.parse("never", "Y"), Date.create("@60").timestamp]', [false, 60]],
  ['Date.formatCldr(Date.create("2024-03-10"), "d. MMMM", "de")', '10. März'],
  ['[Type.className(Date.now()), Type.instance(Date.now(), "DateTime"), Type.className([])]', ['Date', true, null]],
]) {
  test(expression, () => assert.deepEqual(run(expression), expected));
}

test('a missing argument or an endless range is an error', () => {
  for (const expression of [
    'String.crop("a")',
    'Array.join(null)',
    'Array.range(1, 2, 0)',
    'Array.range(0, 9999999999)',
  ]) {
    assert.throws(() => run(expression), { code: 'EEL_INVALID_VALUE' });
  }
});

test('digests agree with those of Node.js, and encodings read back', () => {
  const property = fc.property(fc.string({ unit: 'grapheme', maxLength: 150, size: 'max' }), (text) => {
    for (const name of ['md5', 'sha1'])
      assert.equal(run(`String.${name}(text)`, { text }), createHash(name).update(text).digest('hex'));
    const roundTrips =
      'String.base64decode(String.base64encode(text)), String.rawUrlDecode(String.rawUrlEncode(text)), Json.parse(Json.stringify(text))';
    assert.deepEqual(run(`[${roundTrips}]`, { text }), [text, text, text]);
  });
  fc.assert(property, { seed: 1 });
});
