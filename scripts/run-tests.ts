// `npm test -- src/fluid` runs the test files whose path contains one of the arguments.
// `--runs=10000`, `--seconds=1800` and `--seed=42` are for the generated tests: see test/support/generated.ts.
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { sourceFiles } from './source-files.ts';

const flags: string[] = [];
for (const flag of process.argv.slice(2).filter((argument) => argument.startsWith('--'))) {
  const [, name, value] = /^--(runs|seed|seconds)=(.*)$/.exec(flag) ?? [];
  if (name) process.env[`TEST_${name.toUpperCase()}`] = value;
  else flags.push(flag);
}
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const files = ['src', 'conformance', 'test', 'examples']
  .flatMap((folder) => sourceFiles(folder, '.test.ts'))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));

if (files.length === 0) {
  console.error(`No test file matches ${filters.join(', ')}.`);
  process.exit(1);
}

const runner = ['--test', '--test-reporter=spec', `--test-concurrency=${availableParallelism()}`];
const { status } = spawnSync(process.execPath, [...process.execArgv, ...runner, ...flags, ...files], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
