import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'oxc-parser';
import { format } from 'prettier';

const ENTRY_POINTS = {
  millrace: 'dist/index.d.ts',
  'millrace/fluid': 'dist/fluid/index.d.ts',
  'millrace/eel': 'dist/eel/index.d.ts',
  'millrace/testing': 'dist/testing/index.d.ts',
};

const INTRODUCTION = `# Public API

Everything that the four entry points export. What is listed here keeps working in every later release.

\`npm run generate\` writes this page from the built declarations, and CI fails when it is out of date.
`;

/** The text of `docs/api.md`. It needs a current build. */
export async function apiReport(): Promise<string> {
  const sections = Object.entries(ENTRY_POINTS).map(async ([name, file]) => {
    const names = exportsOf(file)
      .map((entry) => entry.name)
      .sort();
    const declarations = names.map((exported) => declarationOf(file, exported)).join('\n');
    const code = await format(declarations, { parser: 'typescript', printWidth: 120, singleQuote: true });
    return `## ${name}\n\n\`\`\`typescript\n${code}\`\`\`\n`;
  });
  return [INTRODUCTION, ...(await Promise.all(sections))].join('\n');
}

interface Export {
  readonly name: string;
  /** Where a re-export leads. */
  readonly from: { readonly file: string; readonly name: string } | undefined;
}

function exportsOf(file: string): Export[] {
  const { module } = parseSync(file, readFileSync(file, 'utf8'));
  return module.staticExports
    .flatMap(({ entries }) => entries)
    .map(({ exportName, importName, moduleRequest }) => {
      if (exportName.name === null) throw new Error(`${file} must list its exports by name.`);
      const target = moduleRequest && join(dirname(file), moduleRequest.value.replace(/\.[jt]s$/, '.d.ts'));
      return { name: exportName.name, from: target ? { file: target, name: importName.name! } : undefined };
    });
}

function declarationOf(file: string, name: string): string {
  const from = exportsOf(file).find((entry) => entry.name === name)?.from;
  if (from) return (from.name === name ? '' : `// exported as ${name}\n`) + declarationOf(from.file, from.name);
  const source = readFileSync(file, 'utf8');
  const declarations = parseSync(file, source).program.body.flatMap((statement) => {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : null;
    const { id } =
      ((node?.type === 'VariableDeclaration' ? node.declarations[0] : node) as { id?: { name?: string } }) ?? {};
    return id?.name === name ? [source.slice(node!.start, node!.end)] : [];
  });
  if (declarations.length === 0) throw new Error(`${file} does not declare ${name}.`);
  return declarations
    .join('\n')
    .replace(/^\s*\/\*\*[^]*?\*\/\n|^\s*(?:#private|private (?!constructor).*);\n/gm, '')
    .replace(/^declare /gm, '');
}
