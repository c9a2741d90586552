// Node.js takes several times longer to load the framework from hundreds of files than from a dozen.
import { readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { rollup } from 'rollup';

/** By output file. Every chunk lies two folders below the package, as the sources do that look for `builtin/`. */
const ENTRIES = {
  index: 'index.js',
  'fluid/index': 'fluid/index.js',
  'eel/index': 'eel/index.js',
  'testing/index': 'testing/index.js',
  'cli/main': 'cli/main.js',
  // These two are started by their URL, from a module beside them.
  'chunks/development-child': 'cli/server/development-child.js',
  'chunks/module-hooks': 'reflection/loading/module-hooks.js',
};

/** The core is cut into chunks by which of these import a module, so that none loads more of it than it needs. */
const GROUPS = {
  core: ['index.js'],
  fluid: ['fluid/index.js'],
  eel: ['eel/index.js'],
  cli: ['cli/main.js'],
  help: ['cli/commands/help.js'],
  watch: ['cli/server/development-server.js'],
  hooks: ['reflection/loading/module-hooks.js'],
};

/** Replaces the JavaScript that tsc has written. The declarations stay. */
export async function bundleInPlace(distPath) {
  const input = Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, join(distPath, path)]));
  const bundle = await rollup({
    input,
    external: (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier),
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
