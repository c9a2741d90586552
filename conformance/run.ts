// npm run conformance -- <directory> [suite…]
import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { runSuite } from './run-suite.ts';

const [given, ...chosen] = process.argv.slice(2);
// npm runs scripts in the package's root and keeps the caller's folder in INIT_CWD.
const directory = given ? resolve(process.env.INIT_CWD ?? '.', given) : resolve(import.meta.dirname, 'cases');
const available = (existsSync(directory) ? readdirSync(directory) : [])
  .filter((file) => file.endsWith('.jsonl'))
  .map((file) => file.slice(0, -'.jsonl'.length));
const names = chosen.length > 0 ? chosen.map((name) => name.replace(/\.jsonl$/, '')) : available.sort();
const missing = names.filter((name) => !available.includes(name));

if (names.length === 0 || missing.length > 0) {
  console.error(`${directory} has no ${missing.map((name) => `${name}.jsonl`).join(', ') || '.jsonl files'}.`);
  process.exit(2);
}

const summary: string[] = [];
for (const name of names) {
  const { passed, failures } = await runSuite(directory, name);
  for (const failure of failures) console.log(failure);
  summary.push(`${name}: ${passed} passed, ${failures.length} failed`);
  if (failures.length > 0) process.exitCode = 1;
}
console.log(summary.join('\n'));
