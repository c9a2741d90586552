import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { SqlDates } from './sql-dates.ts';

it('reads every wall-clock time that it wrote', () => {
  const moments = fc.date({ min: new Date('1850-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
  for (const zone of ['UTC', 'Europe/Berlin', 'America/St_Johns', 'Australia/Lord_Howe']) {
    const dates = new SqlDates(zone);
    const isStable = (date) => dates.format(dates.parse(dates.format(date))) === dates.format(date);
    fc.assert(fc.property(moments, isStable), { seed: 1 });
  }
});

it('takes the first of a repeated hour, and moves a skipped one forward', () => {
  const parse = (text) => new SqlDates('Europe/Berlin').parse(text).toISOString().slice(11, 16);
  const times = ['2026-10-25 02:30:00', '2026-10-25 03:30:00', '2026-03-29 02:30:00', '2026-03-29 03:30:00'];
  assert.deepEqual(times.map(parse), ['00:30', '02:30', '01:30', '01:30']);
});

it('refuses an unknown zone', () => {
  assert.throws(() => new SqlDates('Mars/Olympus'), { code: 'DATABASE_SETTINGS' });
});

it('reads any text in the stored form as Date.parse does', () => {
  const digits = (max: number, width = 2) => fc.nat(max).map((number) => String(number).padStart(width, '0'));
  const fields = fc.tuple(digits(9999, 4), digits(13), digits(32), digits(25), digits(61), digits(61));
  const agrees = fc.property(fields, ([year, month, day, ...time]) => {
    const [date, clock] = [`${year}-${month}-${day}`, time.join(':')];
    assert.equal(new SqlDates().parse(`${date} ${clock}`).getTime(), Date.parse(`${date}T${clock}Z`));
  });
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
});
