import { existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { build, type BuildFailure, type BuildResult } from 'esbuild';
import { readTextFile, writeFileAtomically } from '../../../base/files/index.ts';
import { reflectionError } from '../errors.ts';
import {
  BUILD_FOLDER,
  hashOfFile,
  listClassFiles,
  MANIFEST_FILE,
  portablePath,
  relocate,
  type BuildManifest,
} from '../loading/build-manifest.ts';
import { entrySource, type ClassCatalog } from '../loading/class-catalog.ts';
import { findClassFiles, PACKAGE_FACTS_FILE, type ClassOwner } from '../loading/class-files.ts';
import { COMPILER_OPTIONS } from '../loading/compiler-options.ts';
import { PathAliases } from '../loading/path-aliases.ts';
import { serialiseRecord } from '../loading/records.ts';
import { readCatalog } from '../source/read-catalog.ts';
import { summariseModule } from '../source/summarise-module.ts';
import { bundlerPlugin, IMPORT_META_HELPER } from './bundler-plugin.ts';

export interface BuildReport {
  readonly buildPath: string;
  readonly classCount: number;
}

/** Compiles the classes of all packages into one module in `Build/`, beside their facts. No class is run. */
export async function buildClasses(applicationPath: string, packages: readonly ClassOwner[]): Promise<BuildReport> {
  const rootPath = realpathSync(applicationPath);
  const buildPath = join(rootPath, BUILD_FOLDER);
  const classFiles = findClassFiles(packages);
  const { catalog, graph } = readCatalog(classFiles);
  const aliases = new PathAliases();
  const { outputFiles, metafile } = await bundle(catalog, rootPath, buildPath, aliases);

  const bundled = Object.keys(metafile.inputs).map((path) => resolve(rootPath, path));
  const sources = [...new Set([...Object.keys(graph.stamps), ...aliases.configurationFiles, ...bundled])].filter(
    (file) => existsSync(file),
  );
  const outputs = outputFiles.map(({ path }) => basename(path));
  const manifest: BuildManifest = {
    entryFile: outputs.find((name) => name.endsWith('.mjs'))!,
    classFiles: listClassFiles(rootPath, classFiles),
    hashes: Object.fromEntries(sources.map((file) => [portablePath(rootPath, file), hashOfFile(file)])),
    catalog: relocate(catalog, (file) => portablePath(rootPath, file)),
  };

  // The manifest comes last and names its module, so an interrupted build leaves the previous one whole.
  for (const { path, contents } of outputFiles) writeFileAtomically(path, contents);
  writeFileAtomically(join(buildPath, MANIFEST_FILE), serialiseRecord(manifest));
  for (const name of readdirSync(buildPath)) {
    if (/^classes-\w{8}\.mjs(?:\.map)?$/.test(name) && !outputs.includes(name)) rmSync(join(buildPath, name));
  }
  return { buildPath, classCount: catalog.facts.filter(({ kind }) => kind === 'class').length };
}

/** Writes the facts of a package's TypeScript into its compiled `Classes/`, and gives the number of files. */
export function buildPackageFacts(sourcePath: string, compiledClassesPath: string): number {
  // Summaries hold no object names, so the package's own is not needed.
  const owner = { key: '', namespace: '', classesPath: sourcePath };
  const summaries = findClassFiles([owner]).map(({ file, typesFile, owner: { classesPath } }) => [
    portablePath(classesPath, file).replace(/ts$/, 'js'),
    summariseModule(typesFile, readTextFile(typesFile)),
  ]);
  writeFileAtomically(join(compiledClassesPath, PACKAGE_FACTS_FILE), serialiseRecord(Object.fromEntries(summaries)));
  return summaries.length;
}

async function bundle(
  { modules }: ClassCatalog,
  rootPath: string,
  buildPath: string,
  aliases: PathAliases,
): Promise<BuildResult<{ write: false; metafile: true }>> {
  try {
    return await build({
      ...COMPILER_OPTIONS,
      stdin: { contents: entrySource(modules.map(({ file }) => file)), resolveDir: rootPath },
      absWorkingDir: rootPath,
      outdir: buildPath,
      entryNames: 'classes-[hash]',
      outExtension: { '.js': '.mjs' },
      platform: 'node',
      bundle: true,
      ignoreAnnotations: true,
      sourcemap: true,
      write: false,
      metafile: true,
      banner: { js: IMPORT_META_HELPER },
      plugins: [bundlerPlugin(buildPath, aliases)],
    });
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (first === undefined) throw error;
    const { file, line, column = 0 } = first.location ?? {};
    throw reflectionError('BUILD_FAILED', first.text, {
      file: file && resolve(rootPath, file),
      line,
      column: column + 1,
    });
  }
}
