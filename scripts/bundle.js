// Node.js takes several times longer to load the framework from hundreds of files than from a dozen.
import { readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { rollup } from 'rollup';

/** By output file. */
const ENTRIES = {
  index: 'index.js',
  'fluid/index': 'fluid.js',
  'eel/index': 'eel.js',
  'testing/index': 'testing.js',
  'cli/main': 'tools/cli/main.js',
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
