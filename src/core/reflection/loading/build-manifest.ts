import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import type { Dictionary } from '../../../base/values/index.ts';
import type { ClassCatalog } from './class-catalog.ts';
import type { ClassFile } from './class-files.ts';
import { readRecord } from './records.ts';

export const BUILD_FOLDER = 'Build';
export const MANIFEST_FILE = 'facts.json';

/** Its paths are relative to the application's root. */
export interface BuildManifest {
  /** The compiled classes, in the build's folder. */
  readonly entryFile: string;
  /** The key of the package of each file under `Classes/`. */
  readonly classFiles: Readonly<Dictionary<string>>;
  /** The hash of each file that the build was made from. Times would not survive a copy. */
  readonly hashes: Readonly<Dictionary<string>>;
  readonly catalog: ClassCatalog;
}

/** Undefined when the file is missing, damaged or of an unknown format. */
export function readManifest(file: string): BuildManifest | undefined {
  const manifest = readRecord<BuildManifest & { readonly catalogue?: ClassCatalog }>(file);
  // The first format spells the key differently.
  return manifest && { ...manifest, catalog: manifest.catalogue ?? manifest.catalog };
}

export function portablePath(from: string, file: string): string {
  return relative(from, file).replaceAll(sep, '/');
}

export function listClassFiles(rootPath: string, classFiles: readonly ClassFile[]): Dictionary<string> {
  return Object.fromEntries(classFiles.map(({ file, owner }) => [portablePath(rootPath, file), owner.key]));
}

export function hashOfFile(file: string): string {
  return createHash('sha1').update(readFileSync(file)).digest('base64url');
}

export function relocate(
  { facts, modules, unresolvedImports }: ClassCatalog,
  move: (file: string) => string,
): ClassCatalog {
  return {
    facts: facts.map((fact) => ({ ...fact, file: move(fact.file) })),
    modules: modules.map((module) => ({ ...module, file: move(module.file) })),
    unresolvedImports: unresolvedImports?.map((each) => ({ ...each, file: move(each.file) })),
  };
}
