import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { MillraceError } from '../../../base/errors/index.ts';
import { reflectionError } from '../errors.ts';
import type { Reflection } from '../reflection.ts';
import {
  BUILD_FOLDER,
  hashOfFile,
  listClassFiles,
  MANIFEST_FILE,
  readManifest,
  relocate,
  type BuildManifest,
} from './build-manifest.ts';
import { reflectionOf, type EntryModule } from './class-catalog.ts';
import { findClassFiles, type ClassOwner } from './class-files.ts';
import { explainLoadFailure } from './load-failure.ts';

/** Loads what `buildClasses` wrote. Gives undefined when there is no build, and the reason when it is stale. */
export async function loadBuild(
  applicationPath: string,
  packages: readonly ClassOwner[],
): Promise<Reflection | MillraceError | undefined> {
  if (!existsSync(join(applicationPath, BUILD_FOLDER, MANIFEST_FILE))) return undefined;
  const rootPath = realpathSync(applicationPath);
  const manifestFile = join(rootPath, BUILD_FOLDER, MANIFEST_FILE);
  const manifest = readManifest(manifestFile);
  const change = manifest
    ? changeSince(manifest, rootPath, packages)
    : 'it is damaged or from another version of Millrace';
  if (manifest === undefined || change !== undefined) {
    return reflectionError('BUILD_STALE', `The build is not used, because ${change}. The classes load from source.`, {
      file: manifestFile,
      hint: 'Run `millrace build` again.',
    });
  }
  process.setSourceMapsEnabled(true);
  const catalog = relocate(manifest.catalog, (file) => resolve(rootPath, file));
  try {
    const entry = (await import(pathToFileURL(join(rootPath, BUILD_FOLDER, manifest.entryFile)).href)) as EntryModule;
    return reflectionOf(catalog, entry);
  } catch (error) {
    throw explainLoadFailure(error);
  }
}

export function changeSince(
  manifest: BuildManifest,
  rootPath: string,
  packages: readonly ClassOwner[],
): string | undefined {
  if (!existsSync(join(rootPath, BUILD_FOLDER, manifest.entryFile))) return `${manifest.entryFile} is missing`;
  const current = listClassFiles(rootPath, findClassFiles(packages));
  const added = Object.keys(current).find((path) => manifest.classFiles[path] !== current[path]);
  if (added) return `${added} is new`;
  // A deployment may leave a package's whole Classes/ folder out.
  const withoutSources = packages.filter(({ classesPath }) => !existsSync(classesPath)).map(({ key }) => key);
  for (const [path, packageKey] of Object.entries(manifest.classFiles)) {
    if (current[path] === undefined && !withoutSources.includes(packageKey)) return `${path} is gone`;
  }
  for (const [path, hash] of Object.entries(manifest.hashes)) {
    const file = resolve(rootPath, path);
    if (existsSync(file) && hashOfFile(file) !== hash) return `${path} has changed`;
  }
  return undefined;
}
