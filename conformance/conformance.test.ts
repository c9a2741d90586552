import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { test } from 'node:test';
import { runSuite } from './run-suite.ts';

for (const file of readdirSync(join(import.meta.dirname, 'suites'))) {
  const { name } = parse(file);
  test(`the conformance suite ${name} passes whole`, async () => {
    const { passed, failures } = await runSuite(join(import.meta.dirname, 'cases'), name);
    assert.equal(failures.join('\n'), '');
    assert.ok(passed > 0);
  });
}
