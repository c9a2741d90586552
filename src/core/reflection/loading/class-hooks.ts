// Compiles the TypeScript that the application's classes reach, always as ES modules, and leaves every other import
// of the process to whoever handled it before.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TransformOptions } from 'esbuild';
import { andThen, attempt, type MaybePromise } from '../../../base/async/index.ts';
import { readTextFile } from '../../../base/files/index.ts';
import { entrySource } from './class-catalog.ts';
import { COMPILER_OPTIONS } from './compiler-options.ts';
import { PathAliases } from './path-aliases.ts';
import { writeCacheFile } from './records.ts';

export interface EntryRequest {
  readonly urls: readonly string[];
  readonly cachePath: string;
}

type Transform = (source: string, options: TransformOptions) => MaybePromise<{ readonly code: string }>;
type Next<Context, Output> = (subject: string, context: Context) => MaybePromise<Output>;
type Hook<Context, Output> = (subject: string, context: Context, next: Next<Context, Output>) => MaybePromise<Output>;

export interface ClassHooks {
  readonly resolve: Hook<ResolveHookContext, ResolveFnOutput>;
  readonly load: Hook<LoadHookContext, LoadFnOutput>;
}

const ENTRY_SCHEME = 'millrace-classes:';
const TYPESCRIPT = /^file:.*\.m?ts$/;

/** They are synchronous if `transform` and the next hooks are, so they serve both of Node.js's kinds of hook. */
export function createClassHooks(transform: Transform): ClassHooks {
  const entries = new Map<string, string>();
  /** The folder for compiled code, by the URL of each module that an entry reaches. */
  const cachePaths = new Map<string, string>();
  /** Nearly every class imports the framework, and finding it walks up the folders. */
  const frameworkByFolder = new Map<string, ResolveFnOutput>();
  let aliases = new PathAliases();

  return {
    resolve(specifier, context, nextResolve) {
      if (specifier.startsWith(ENTRY_SCHEME)) {
        const { urls, cachePath } = JSON.parse(specifier.slice(ENTRY_SCHEME.length)) as EntryRequest;
        const url = ENTRY_SCHEME + hashOf(specifier);
        entries.set(url, entrySource(urls));
        cachePaths.set(url, cachePath);
        // A later application of this process may find tsconfig.json changed.
        aliases = new PathAliases();
        return { url, shortCircuit: true };
      }
      const cachePath = cachePaths.get(context.parentURL ?? '');
      if (cachePath === undefined) return nextResolve(specifier, context);
      if (/^millrace(?:\/|$)/.test(specifier)) {
        const key = `${dirname(context.parentURL!)} ${specifier}`;
        return andThen(frameworkByFolder.get(key) ?? nextResolve(specifier, context), (resolved) => {
          frameworkByFolder.set(key, resolved);
          return { ...resolved, shortCircuit: true };
        });
      }
      return andThen(resolveLeniently(specifier, context, nextResolve, aliases), (resolved) => {
        if (TYPESCRIPT.test(resolved.url)) cachePaths.set(resolved.url, cachePath);
        return resolved;
      });
    },

    load(url, context, nextLoad) {
      const cachePath = cachePaths.get(url);
      if (cachePath === undefined) return nextLoad(url, context);
      return andThen(entries.get(url) ?? compile(fileURLToPath(url), cachePath, transform), (source) => {
        entries.delete(url);
        return { format: 'module', source, shortCircuit: true };
      });
    },
  };
}

function resolveLeniently(
  specifier: string,
  context: ResolveHookContext,
  nextResolve: Next<ResolveHookContext, ResolveFnOutput>,
  aliases: PathAliases,
): MaybePromise<ResolveFnOutput> {
  return attempt(
    () => nextResolve(completed(specifier, context.parentURL!), context),
    (error) => {
      // A path within another package is completed only once Node.js has said where it looked.
      const missing = (error as { url?: string }).url;
      if (missing !== undefined && completed(missing, missing) !== missing) {
        return nextResolve(completed(missing, missing), context);
      }
      const importer = context.parentURL!;
      const aliased = importer.startsWith('file:') ? aliases.resolve(specifier, fileURLToPath(importer)) : undefined;
      if (aliased === undefined) throw error;
      return nextResolve(pathToFileURL(aliased).href, context);
    },
  );
}

/** A path may leave out its extension, name a folder, or say `.js` for a TypeScript file. */
function completed(specifier: string, parentUrl: string): string {
  if (!/^(?:\.\.?(?:\/|$)|file:)/.test(specifier) || /\.m?ts$/.test(specifier)) return specifier;
  const path = fileURLToPath(new URL(specifier, parentUrl));
  const candidates = /\.m?js$/.test(path)
    ? [path.replace(/js$/, 'ts')]
    : [`${path}.ts`, `${path}.js`, join(path, 'index.ts'), join(path, 'index.js')];
  const found = candidates.find(isFile);
  return found === undefined ? specifier : pathToFileURL(found).href;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** One cache file for each source file, whose first line says what it was compiled from. */
function compile(file: string, cachePath: string, transform: Transform): MaybePromise<string> {
  const source = readTextFile(file);
  const cacheFile = join(cachePath, `${hashOf(file)}.js`);
  const header = `// ${hashOf(JSON.stringify(COMPILER_OPTIONS) + source)}\n`;
  const cached = isFile(cacheFile) ? readFileSync(cacheFile, 'utf8') : '';
  if (cached.startsWith(header)) return cached.slice(header.length);
  const options = { ...COMPILER_OPTIONS, loader: 'ts', sourcefile: file, sourcemap: 'inline' } as const;
  return andThen(transform(source, options), ({ code }) => {
    writeCacheFile(cacheFile, header + code);
    return code;
  });
}

function hashOf(text: string): string {
  return createHash('sha1').update(text).digest('hex');
}
