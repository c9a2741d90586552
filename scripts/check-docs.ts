// Type-checks each ```ts block of the manual as a module of its own, and follows the links between the pages.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sourceFiles } from './source-files.ts';

const FOLDER = '.docs-check';
const pages = ['README.md', ...sourceFiles('docs', '.md')].filter((page) => existsSync(page));
const problems: string[] = [];
const pageOfExample: string[] = [];

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
for (const page of pages) {
  const text = readFileSync(page, 'utf8');
  for (const block of text.matchAll(/^ *```ts\n([^]*?)^ *```$/gm)) {
    // Blank lines in front keep the page's line numbers.
    const padding = '\n'.repeat(text.slice(0, block.index).split('\n').length);
    writeFileSync(join(FOLDER, `${pageOfExample.push(page) - 1}.ts`), `${padding}${block[1]}\nexport {};\n`);
  }
  for (const [, target] of text.replace(/```[^]*?```|`[^`\n]*`/g, '').matchAll(/\]\((?!\w+:|#)([^)#]+)[^)]*\)/g)) {
    if (!existsSync(join(dirname(page), target!))) problems.push(`${page}: the link to ${target} leads nowhere`);
  }
}
const compilerOptions = { noEmit: true };
writeFileSync(
  join(FOLDER, 'tsconfig.json'),
  JSON.stringify({ extends: '../tsconfig.json', compilerOptions, include: ['*.ts'], exclude: [] }),
);

const { status, stdout } = spawnSync(`tsc -p ${FOLDER} --pretty false`, { encoding: 'utf8', shell: true });
rmSync(FOLDER, { recursive: true });
if (status !== 0) {
  problems.push(stdout.replace(/^\.docs-check\/(\d+)\.ts/gm, (_, index: string) => pageOfExample[Number(index)]!));
}
console.log(problems.length > 0 ? problems.join('\n') : `${pageOfExample.length} examples type-check.`);
process.exit(problems.length > 0 ? 1 : 0);
