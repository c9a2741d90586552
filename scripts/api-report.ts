import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'oxc-parser';
import { format } from 'prettier';

const ENTRY_POINTS = {
  millrace: 'dist/index.d.ts',
  'millrace/fluid': 'dist/fluid.d.ts',
  'millrace/eel': 'dist/eel.d.ts',
  'millrace/testing': 'dist/testing.d.ts',
};

const INTRODUCTION = `# Public API

Everything that the four entry points export. What is listed here keeps working in every later release.

\`npm run generate\` writes this page from the built declarations, and CI fails when it is out of date.
`;

const SUPPORTING =
  'Supporting types\n\nThe declarations above refer to these. Their shapes are kept, but their names cannot be imported.';

interface Declaration {
  readonly name: string;
  readonly file: string;
  readonly text: string;
}

/** The text of `docs/api.md`. It needs a current build. */
export async function apiReport(): Promise<string> {
  const entries = Object.entries(ENTRY_POINTS).map(([title, file]) => ({ title, declarations: exportsOf(file) }));
  const supporting = referredToBy(entries.flatMap(({ declarations }) => declarations));
  const sections = [...entries, { title: SUPPORTING, declarations: supporting }].map(
    async ({ title, declarations }) => {
      const source = declarations.toSorted((a, b) => a.name.localeCompare(b.name, 'en')).map(({ text }) => text);
      const code = await format([...new Set(source)].join('\n'), {
        parser: 'typescript',
        printWidth: 120,
        singleQuote: true,
      });
      return `## ${title}\n\n\`\`\`typescript\n${code}\`\`\`\n`;
    },
  );
  return [INTRODUCTION, ...(await Promise.all(sections))].join('\n');
}

function exportsOf(file: string): Declaration[] {
  const { module } = parseSync(file, readFileSync(file, 'utf8'));
  return module.staticExports
    .flatMap(({ entries }) => entries)
    .map(({ exportName, importName }) => {
      const declaration = exportName.name === importName.name && exportName.name && resolve(file, exportName.name);
      if (!declaration) throw new Error(`${file} must list its exports, each under the name that it is declared with.`);
      return declaration;
    });
}

/** Without these, a change to an options type that is not exported would pass unseen. */
function referredToBy(exported: readonly Declaration[]): Declaration[] {
  const found = new Map(exported.map((declaration) => [`${declaration.file} ${declaration.name}`, declaration]));
  const exportedCount = found.size;
  for (const { file, text } of found.values()) {
    for (const name of new Set(text.match(/\b[A-Z]\w*/g))) {
      const declaration = resolve(file, name);
      if (declaration) found.set(`${declaration.file} ${name}`, declaration);
    }
  }
  return [...found.values()].slice(exportedCount);
}

/** What a name stands for in a file, through the package's own imports and re-exports. */
function resolve(file: string, name: string): Declaration | undefined {
  const source = readFileSync(file, 'utf8');
  const texts: string[] = [];
  for (const statement of parseSync(file, source).program.body) {
    if ('source' in statement && 'specifiers' in statement && statement.source?.value.startsWith('.')) {
      const isNamed = statement.specifiers.some(({ local }) => 'name' in local && local.name === name);
      if (isNamed) return resolve(join(dirname(file), statement.source.value.replace(/\.[jt]s$/, '.d.ts')), name);
    }
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    const named = (node?.type === 'VariableDeclaration' ? node.declarations[0] : node) as { id?: { name?: string } };
    if (node && named.id?.name === name) texts.push(source.slice(node.start, node.end));
  }
  const text = texts
    .join('\n')
    .replace(/^\s*\/\*\*[^]*?\*\/\n|^\s*(?:#private|private (?!constructor).*);\n/gm, '')
    .replace(/^declare /gm, '');
  return text === '' ? undefined : { name, file, text };
}
