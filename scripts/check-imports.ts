// A folder of src/ imports only from the rows above its own or, without a cycle, from its own row.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { parseSync } from 'oxc-parser';
import { sourceFiles } from './source-files.ts';

const ROWS = [
  ['common'],
  ['fluid', 'eel', 'packages', 'reflection', 'signals', 'cache', 'log'],
  ['configuration', 'objects', 'aop', 'validation', 'http'],
  ['persistence', 'resources', 'i18n', 'session', 'property-mapping'],
  ['routing', 'mvc', 'security'],
  ['views'],
  ['application', 'cli', 'testing'],
];

const rowOf = (folder: string): number => ROWS.findIndex((row) => row.includes(folder));
const folderOf = (file: string): string => file.split('/')[1] ?? '';

function specifiersIn(file: string): string[] {
  const source = readFileSync(file, 'utf8');
  const { module } = parseSync(file, source);
  return [
    ...module.staticImports.map((statement) => statement.moduleRequest.value),
    ...module.staticExports.flatMap(({ entries }) => entries.flatMap((entry) => entry.moduleRequest?.value ?? [])),
    ...module.dynamicImports.map(({ moduleRequest }) => source.slice(moduleRequest.start + 1, moduleRequest.end - 1)),
  ];
}

const problems: string[] = [];
const dependencies = new Map<string, Map<string, string>>();

for (const file of sourceFiles('src', '.ts')) {
  if (file.endsWith('.test.ts') || file === 'src/index.ts') continue;
  const folder = folderOf(file);
  if (rowOf(folder) < 0) problems.push(`${file}: the folder "${folder}" is in no row`);
  for (const specifier of specifiersIn(file)) {
    if (/^millrace(\/|$)/.test(specifier)) problems.push(`${file}: imports its own package as "${specifier}"`);
    if (!specifier.startsWith('.')) continue;
    const target = posix.join(posix.dirname(file), specifier);
    const targetFolder = folderOf(target);
    if (target.startsWith('src/') && targetFolder === folder) continue;
    if (!target.startsWith('src/') || rowOf(targetFolder) < 0 || rowOf(targetFolder) > rowOf(folder)) {
      problems.push(`${file}: "${folder}" may not import ${target}`);
    } else {
      dependencies.set(folder, (dependencies.get(folder) ?? new Map<string, string>()).set(targetFolder, file));
    }
  }
}

function reportCycles(path: string[]): void {
  for (const [next, file] of dependencies.get(path.at(-1)!) ?? []) {
    if (next === path[0]) problems.push(`${file}: closes the cycle ${[...path, next].join(' → ')}`);
    else if (rowOf(next) === rowOf(path[0]!) && !path.includes(next)) reportCycles([...path, next]);
  }
}
for (const folder of dependencies.keys()) reportCycles([folder]);

console.log(problems.length > 0 ? problems.join('\n') : 'Import directions hold.');
process.exit(problems.length > 0 ? 1 : 0);
