// What conformance/cases/fluid.jsonl leaves out.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Fluid } from '../../fluid.ts';

const fluid = new Fluid();
const variables = {
  list: ['a', 'b', 'c'],
  set: new Set([3, 1]),
  date: new Date('2026-01-02T03:04:05Z'),
  ref: { a: '<' },
};

for (const [source, expected] of Object.entries({
  "{list -> f:join(separator: ', ', separatorLast: ' and ')}": 'a, b and c',
  '{set -> f:min()} {set -> f:count()} <f:for each="{set}" as="v" key="k">{k}={v};</f:for>': '1 2 0=3;1=1;',
  '{f:range(start: 5, end: 1, step: 2) -> f:join()}': '531',
  "{f:round(value: 2.5, precision: 0, roundingMode: 'HalfEven')}": '2',
  "{f:round(value: 2.11, precision: 1, roundingMode: 'AwayFromZero')}": '2.2',
  "{f:length(value: 'ü🐙')} {f:length(value: 'ü🐙', encoding: '8bit')}": '2 6',
  "{f:format.case(value: 'élan VITAL', mode: 'capitalWords')}": 'Élan Vital',
  "{f:format.trim(value: '🐙🐟a🐙', characters: '🐙')}": '🐟a',
  "{f:format.trim(value: 'aba', characters: 'a', side: 'end')}": 'ab',
  '{ref.a -> f:format.cdata()}': '<![CDATA[<]]>',
  '{list -> f:format.json(forceObject: 1) -> f:format.raw()}': '{"0":"a","1":"b","2":"c"}',
  '{date} {date.timestamp}': '2026-01-02T03:04:05.000Z 1767323045',
  '<f:constant name="PHP_INT_MAX" /> <f:constant name="DateTimeInterface::ATOM" />':
    '9223372036854775807 Y-m-d\\TH:i:sP',
  '<f:cache.warmup variables="{a: 1}">[{a}]</f:cache.warmup>': '[]',
  '{ref -> f:debug()}': 'array: \n  "a": string \'&lt;\'\n',
  '{ref -> f:debug(html: 1)}': "<code>array</code><ul><li>a: <code>string = '&lt;'</code></li></ul>",
  '{date -> f:debug(typeOnly: 1)}': 'Date',
})) {
  test(source, async () => assert.equal(await fluid.renderString(source, variables), expected));
}

test('f:shuffle gives every order', async () => {
  const orders = await fluid.renderString(
    '<f:for each="{f:range(start: 1, end: 300)}" as="round">{list -> f:shuffle() -> f:join()} </f:for>',
    variables,
  );
  assert.deepEqual(new Set(orders.trim().split(' ')), new Set(['abc', 'acb', 'bac', 'bca', 'cab', 'cba']));
});

test('f:range and f:format.printf refuse sizes past their limit', async () => {
  await assert.rejects(fluid.renderString('{f:range(start: 0, end: 1000000)}'), { code: 'FLUID_LIMIT' });
  await assert.rejects(fluid.renderString("{f:format.printf(value: '%1000001d', arguments: {0: 1})}"), {
    reason: /width/,
  });
});
