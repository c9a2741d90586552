import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseDateText } from './date-text.ts';
import { formatPhpDate } from './date-format.ts';

const now = new Date(2024, 0, 31, 15, 4, 7);

for (const [text, expected] of Object.entries({
  now: '2024-01-31 15:04:07',
  tomorrow: '2024-02-01 00:00:00',
  'yesterday noon': '2024-01-30 12:00:00',
  '2019-11': '2019-11-01 00:00:00',
  '2019/11/3 8:15 pm': '2019-11-03 20:15:00',
  '20191130T081500': '2019-11-30 08:15:00',
  '24.12.2023': '2023-12-24 00:00:00',
  '12/24/2023': '2023-12-24 00:00:00',
  '3 March 2021': '2021-03-03 00:00:00',
  'Sept 5th, 2020 12am': '2020-09-05 00:00:00',
  '2023-02-30': '2023-03-02 00:00:00',
  '+1 month': '2024-03-02 15:04:07',
  '2019-11-30 +1 week 2 days': '2019-12-09 00:00:00',
  '2019-11-30 -1 day': '2019-11-29 00:00:00',
  '2 hours ago': '2024-01-31 13:04:07',
  'next wednesday': '2024-02-07 00:00:00',
  'last friday': '2024-01-26 00:00:00',
  'last day of next month': '2024-02-29 15:04:07',
  'first day of January 2025': '2025-01-01 00:00:00',
})) {
  test(`"${text}"`, () => assert.equal(formatPhpDate(parseDateText(text, now).date, 'Y-m-d H:i:s'), expected));
}

test('a text keeps its zone', () => {
  const shown = (text) => formatPhpDate(parseDateText(text).date, 'c', parseDateText(text).timeZone);
  assert.equal(shown('Fri, 09 Feb 2024 15:04:07 -0330'), '2024-02-09T15:04:07-03:30');
  assert.equal(shown('2024-07-01 12:00 Europe/Berlin'), '2024-07-01T12:00:00+02:00');
  assert.equal(shown('2024-07-01 12:00 PDT'), '2024-07-01T12:00:00-07:00');
});

test('what is no date is an error', () => {
  for (const text of [
    'never',
    '2024-13-01',
    '2024-01-32',
    '25:00',
    '+999999999 years',
    '@9'.padEnd(30, '9'),
    '12:00 Mars/Olympus',
  ]) {
    assert.throws(() => parseDateText(text), { code: 'DATE_INVALID' }, text);
  }
});

test('any ISO date reads back the same', () => {
  const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, (date) => assert.deepEqual(parseDateText(date.toISOString()).date, date)),
    { seed: 1 },
  );
});
