import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Output } from './output.ts';

function printedBy(use: (output: Output) => void, isTTY: boolean, env = {}): string {
  let printed = '';
  const stream = { isTTY, columns: 20, write: (text: string) => (printed += text) };
  use(new Output(stream, stream, env));
  return printed;
}

test('colour and progress appear only on a terminal', () => {
  const use = (output: Output): void => {
    output.progress('Working', 2).finish();
    output.line(output.style('red', 'no'));
  };
  assert.equal(printedBy(use, false), 'no\n');
  assert.match(printedBy(use, true), /Working ░+ 0\/2/);
  assert.ok(printedBy(use, true).endsWith('\u001b[31mno\u001b[39m\n'));
  assert.ok(printedBy(use, true, { NO_COLOR: '1' }).endsWith('no\n'));
});

test('a table lines up wide characters and cells of several lines', () => {
  const rows = [
    ['東京', 'one\ntwo'],
    ['Bonn', null],
  ];
  assert.equal(
    printedBy((output) => output.table(rows), false),
    '東京  one\n      two\nBonn\n',
  );
});

test("a paragraph wraps at the terminal's width", () => {
  const printed = printedBy((output) => output.paragraph('The quick brown fox jumps\n\nover it', '  '), false);
  assert.equal(printed, '  The quick brown\n  fox jumps\n\n  over it\n');
});
