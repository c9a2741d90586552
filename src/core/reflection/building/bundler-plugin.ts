import { dirname } from 'node:path';
import type { OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { parseSync } from 'oxc-parser';
import { ResolverFactory } from 'oxc-resolver';
import { readTextFile } from '../../../base/files/index.ts';
import { portablePath } from '../loading/build-manifest.ts';
import { CODE_RESOLUTION, type PathAliases } from '../loading/path-aliases.ts';

const TYPESCRIPT = /\.m?ts$/;

/** Bundles TypeScript, wherever it is installed, and leaves JavaScript and the framework to be imported where they are. */
export function bundlerPlugin(buildPath: string, aliases: PathAliases): Plugin {
  const resolver = new ResolverFactory(CODE_RESOLUTION);

  function resolve({ path: specifier, resolveDir, importer }: OnResolveArgs): OnResolveResult {
    if (/^millrace(?:\/|$)/.test(specifier)) return { external: true };
    const found = resolver.sync(resolveDir, specifier);
    if (found.builtin) return { external: true };
    const path = found.path ?? aliases.resolve(specifier, importer);
    const isPackage = /^(?:@[^/]|\w)/.test(specifier);
    // An optional dependency may be installed only where the build runs.
    if (path === undefined)
      return isPackage ? { external: true } : { errors: [{ text: `Cannot find "${specifier}"` }] };
    if (TYPESCRIPT.test(path)) return { path };
    if (isPackage && resolver.sync(buildPath, specifier).path === path && !isCompleted(specifier, path)) {
      return { external: true };
    }
    return { external: true, path: `./${portablePath(buildPath, path)}` };
  }

  return {
    name: 'millrace',
    setup(build) {
      build.onResolve({ filter: /./ }, resolve);
      build.onLoad({ filter: TYPESCRIPT }, ({ path }) => ({
        contents: withOwnImportMeta(path, portablePath(buildPath, path)),
        loader: 'ts',
        resolveDir: dirname(path),
      }));
    },
  };
}

/** Node.js itself would not add the extension. */
function isCompleted(specifier: string, path: string): boolean {
  return /^(?:@[^/]+\/)?[^@/][^/]*\/./.test(specifier) && path.endsWith(`${specifier}.js`);
}

/** Each file keeps an `import.meta` that points to its source, so that it finds what lies beside it. */
function withOwnImportMeta(file: string, pathFromBuild: string): string {
  const source = readTextFile(file);
  if (!source.includes('import.meta')) return source;
  const call = `__importMetaOf(${JSON.stringify(pathFromBuild)})`;
  return parseSync(file, source).module.importMetas.reduceRight(
    (text, { start, end }) => text.slice(0, start) + call + text.slice(end),
    source,
  );
}

export const IMPORT_META_HELPER = `import * as __path from 'node:path';
import * as __url from 'node:url';
function __importMetaOf(path) {
  const filename = __path.resolve(import.meta.dirname, path);
  const url = __url.pathToFileURL(filename).href;
  const resolve = (specifier) => (specifier[0] === '.' ? new URL(specifier, url).href : import.meta.resolve(specifier));
  return { url, filename, dirname: __path.dirname(filename), resolve };
}`;
