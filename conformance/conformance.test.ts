import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { test } from 'node:test';
import type { Dictionary } from '../src/base/values/plain-data.ts';
import { databaseError } from '../src/data/database/errors.ts';
import { failureOf, runSuite } from './run-suite.ts';

for (const file of readdirSync(join(import.meta.dirname, 'suites'))) {
  const { name } = parse(file);
  test(`the conformance suite ${name} passes whole`, async () => {
    const { passed, failures } = await runSuite(join(import.meta.dirname, 'cases'), name);
    assert.equal(failures.join('\n'), '');
    assert.ok(passed > 0);
  });
}

test('each recorded case that expects an error pins its code', () => {
  const folder = join(import.meta.dirname, 'cases');
  const lines = readdirSync(folder).flatMap((file) => readFileSync(join(folder, file), 'utf8').split('\n'));
  const unpinned = lines.filter((line) => /"error":\s*true(?!,"code":"[A-Z])/.test(line));
  assert.deepEqual(unpinned, []);
});

test('an error passes only if it is deliberate, and has the code that its case names', async () => {
  const passes = async (error: Error, expect: Dictionary): Promise<boolean> =>
    (await failureOf({ run: () => Promise.reject(error) }, { id: 'case', expect }, '', '')) === undefined;
  const coded = (cause?: Error): Error => databaseError('QUERY_INVALID', 'Refused.', { cause });
  assert.equal(await passes(coded(), { error: true }), true);
  assert.equal(await passes(coded(), { error: true, code: 'QUERY_INVALID' }), true);
  assert.equal(await passes(coded(), { error: true, code: 'DATABASE_VALUE' }), false);
  assert.equal(await passes(coded(), { value: null }), false);
  assert.equal(await passes(new TypeError('x is undefined'), { error: true }), false);
  assert.equal(await passes(coded(coded(new TypeError('x is undefined'))), { error: true }), false);
});
