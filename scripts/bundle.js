// Node.js takes several times longer to load the framework from hundreds of files than from a dozen.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { rollup } from 'rollup';

/** By output file. */
const ENTRIES = {
  index: 'index.js',
  'fluid/index': 'fluid.js',
  'eel/index': 'eel.js',
  'testing/index': 'testing.js',
  'tools/cli/main': 'tools/cli/main.js',
  // These two are started by their URL, from a module beside them.
  'chunks/development-child': 'tools/server/development-child.js',
  'chunks/module-hooks': 'core/reflection/loading/module-hooks.js',
};

/** The core is cut into chunks by which of these import a module, so that none loads more of it than it needs. */
const GROUPS = {
  core: ['index.js'],
  fluid: ['fluid.js'],
  eel: ['eel.js'],
  cli: ['tools/cli/main.js'],
  help: ['tools/cli/commands/help.js'],
  watch: ['tools/server/development-server.js'],
  hooks: ['core/reflection/loading/module-hooks.js'],
};

/** Points each import from a feature's index at the file that declares the name, or it would load the whole feature. */
const bypassIndexes = {
  name: 'bypass-indexes',
  transform(code, file) {
    const statements = this.parse(code).body.filter(isTakenFromIndex);
    return statements.reduceRight((result, statement) => {
      const index = join(dirname(file), statement.source.value);
      const exports = this.parse(readFileSync(index, 'utf8')).body;
      const verb = statement.type === 'ImportDeclaration' ? 'import' : 'export';
      const direct = statement.specifiers.map((specifier) => {
        const { name } = specifier.imported ?? specifier.local;
        const origin = exports.find(({ specifiers }) => specifiers?.some(({ exported }) => exported.name === name));
        const path = join(dirname(index), origin.source.value);
        return `${verb} { ${code.slice(specifier.start, specifier.end)} } from ${JSON.stringify(path)};`;
      });
      return result.slice(0, statement.start) + direct.join('') + result.slice(statement.end);
    }, code);
  },
};

function isTakenFromIndex({ source }) {
  return source?.value.startsWith('.') && basename(source.value) === 'index.js';
}

/** Replaces the JavaScript that tsc has written. The declarations stay. */
export async function bundleInPlace(distPath) {
  const input = Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, join(distPath, path)]));
  const bundle = await rollup({
    input,
    external: (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier),
    plugins: [bypassIndexes],
    treeshake: false,
    // The helpers that tsc writes look for `this` at the top level.
    context: 'globalThis',
    onwarn: ({ message }) => {
      throw new Error(message);
    },
  });
  for (const path of readdirSync(distPath, { recursive: true })) if (path.endsWith('.js')) rmSync(join(distPath, path));

  let groups;
  await bundle.write({
    dir: distPath,
    chunkFileNames: 'chunks/[name].js',
    generatedCode: 'es2015',
    minifyInternalExports: false,
    hoistTransitiveImports: false,
    manualChunks(file, { getModuleInfo }) {
      groups ??= Object.entries(GROUPS).map(([name, paths]) => {
        const files = new Set(paths.map((path) => join(distPath, path)));
        for (const each of files) for (const imported of getModuleInfo(each).importedIds) files.add(imported);
        return { name, files };
      });
      const names = groups.filter(({ files }) => files.has(file)).map(({ name }) => name);
      return names.includes('core') && !getModuleInfo(file).isEntry ? names.join('-') : undefined;
    },
  });
}
