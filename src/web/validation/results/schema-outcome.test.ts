import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as v from 'valibot';
import { z } from 'zod';
import { outcomeOf } from './schema-outcome.ts';

const SCHEMAS = {
  Zod: z.object({ rows: z.array(z.string().trim()) }),
  'Zod that waits': z.object({ rows: z.array(z.string().trim()) }).refine(async () => true),
  Valibot: v.object({ rows: v.array(v.pipe(v.string(), v.trim())) }),
};

for (const [name, schema] of Object.entries(SCHEMAS)) {
  test(`${name} stops early in a large value from outside`, async () => {
    const rows = (count, item) => ({ rows: Array(count).fill(item) });
    const issueCount = async (count, mayStop) => (await outcomeOf(schema, rows(count, 1), mayStop)).issues.length;
    assert.deepEqual([await issueCount(11_000, true), await issueCount(50, true)], [1, 50]);
    assert.equal(await issueCount(11_000, false), 11_000);
    const { value, issues } = await outcomeOf(schema, rows(11_000, ' a '), true);
    assert.deepEqual([value, issues], [rows(11_000, 'a'), undefined]);
  });
}
