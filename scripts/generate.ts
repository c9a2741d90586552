// Writes the pages that are made from the code. With --check, fails if one of them is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { apiReport } from './api-report.ts';
import { errorReference } from './error-reference.ts';
import { viewHelperReference } from './view-helper-reference.ts';

const pages = {
  'docs/api.md': apiReport,
  'docs/errors.md': errorReference,
  'docs/view-helpers.md': viewHelperReference,
};

for (const [file, generate] of Object.entries(pages)) {
  const text = await generate();
  if (!process.argv.includes('--check')) writeFileSync(file, text);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== text) {
    console.error(`${file} is out of date. Run "npm run generate" and review the difference.`);
    process.exitCode = 1;
  }
}
