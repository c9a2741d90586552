import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatCldrDate, formatLocalizedDate } from './cldr-date.ts';

const date = new Date('2024-02-09T15:04:07.250Z');

test('a pattern takes its names from the locale', () => {
  assert.equal(
    formatCldrDate(date, "EEEE, d. MMMM y 'um' HH:mm", 'de', 'Europe/Berlin'),
    'Freitag, 9. Februar 2024 um 16:04',
  );
  assert.equal(
    formatCldrDate(date, "E MMM ''yy h 'o''clock' a s.SS D Z", 'en', '+01:00'),
    "Fri Feb '24 4 o'clock PM 7.25 40 +0100",
  );
  assert.equal(formatCldrDate(date, 'd MMMM, LLLL', 'pl', 'UTC'), '9 lutego, luty');
});

test('the standard formats go by type and length', () => {
  assert.equal(formatLocalizedDate(date, 'de', { timeZone: 'UTC' }), '09.02.2024, 15:04:07');
  assert.equal(formatLocalizedDate(date, 'en_US', { type: 'time', length: 'short', timeZone: '-05:00' }), '10:04 AM');
});

test('an unknown letter, type or length is an error', () => {
  assert.throws(() => formatCldrDate(date, 'yyyyTHH', 'en'), { code: 'DATE_INVALID' });
  assert.throws(() => formatLocalizedDate(date, 'en', { type: 'day' }), { code: 'DATE_INVALID' });
  assert.throws(() => formatLocalizedDate(date, 'en', { length: 'tiny' }), { code: 'DATE_INVALID' });
});
