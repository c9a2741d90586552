import { readFileSync } from 'node:fs';
import { modules } from '../src/application/index.ts';
import { importProblems } from './import-rules.ts';
import { sourceFiles } from './source-files.ts';

const files = sourceFiles('src', '.ts').filter((file) => !file.endsWith('.test.ts'));
const problems = importProblems(new Map(files.map((file) => [file, readFileSync(file, 'utf8')])), modules);

console.log(problems.length > 0 ? problems.join('\n') : 'The imports follow the architecture.');
process.exit(problems.length > 0 ? 1 : 0);
