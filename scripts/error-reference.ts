import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { ErrorFactory } from '../src/base/errors/errors.ts';
import { sourceFiles } from './source-files.ts';

const INTRODUCTION = `# Error codes

Every deliberate error is a \`MillraceError\`. It has a \`code\` from this page, a \`reason\`, and where they are known a
\`file\`, \`line\`, \`column\`, \`excerpt\` and \`hint\`; its \`message\` holds them all. In a request, its \`status\` becomes the
response's. The reason of a status below 500 is shown to the client; anything else is logged, and shown only in Development.

\`npm run generate\` writes this page from the code.
`;

/** The text of `docs/errors.md`. It fails on a code that is defined twice or never thrown. */
export async function errorReference(): Promise<string> {
  const source = sourceFiles('src', '.ts')
    .filter((file) => !file.endsWith('.test.ts'))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  const seen = new Set<string>();
  const sections: string[] = [];
  for (const file of sourceFiles('src', '/errors.ts')) {
    const exports = Object.values((await import(pathToFileURL(file).href)) as Record<string, ErrorFactory<string>>);
    const rows = exports.flatMap((factory) => Object.entries(factory.kinds ?? {}));
    for (const [code] of rows) {
      if (seen.has(code)) throw new Error(`${file}: the code ${code} is defined twice.`);
      if (!source.includes(`'${code}'`)) throw new Error(`${file}: the code ${code} is never used.`);
      seen.add(code);
    }
    if (rows.length === 0) continue;
    const table = rows.map(
      ([code, kind]) => `| \`${code}\` | ${kind.status ?? 500} | ${kind.summary.replaceAll('|', '\\|')} |`,
    );
    sections.push(
      [
        `## ${file.split('/').slice(1, -1).join('/').replace('base/errors', 'base')}`,
        '',
        '| Code | Status | Meaning |',
        '|---|---|---|',
        ...table,
        '',
      ].join('\n'),
    );
  }
  return [INTRODUCTION, ...sections].join('\n');
}
