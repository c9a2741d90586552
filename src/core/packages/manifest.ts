import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { messageOf, positionAt } from '../../base/errors/index.ts';
import { isPlainObject, upperFirst, type Dictionary } from '../../base/values/index.ts';
import { readTextFile } from '../../base/files/index.ts';
import { packagesError } from './errors.ts';
import type { Package } from './package.ts';

const PACKAGE_KEY = /^[a-z\d]+(?:\.[a-z\d]+)+$/i;

export interface NpmManifest {
  readonly name?: unknown;
  readonly version?: unknown;
  readonly millrace?: { readonly packageKey?: unknown; readonly loadAfter?: unknown } | null;
  readonly dependencies?: Dictionary;
  readonly peerDependencies?: Dictionary;
  readonly optionalDependencies?: Dictionary;
  readonly devDependencies?: Dictionary;
}

interface ComposerManifest {
  readonly name?: unknown;
  readonly version?: unknown;
  readonly type?: unknown;
  readonly require?: Dictionary;
  readonly autoload?: { readonly 'psr-4'?: Dictionary };
  readonly extra?: {
    readonly neos?: { readonly 'package-key'?: unknown; readonly 'loading-order'?: { readonly after?: unknown } };
  };
}

export interface Manifests {
  readonly npm: NpmManifest | undefined;
  readonly composer: ComposerManifest | undefined;
}

export function readManifest(file: string): Dictionary | undefined {
  if (!existsSync(file)) return undefined;
  const text = readTextFile(file);
  try {
    const manifest: unknown = JSON.parse(text);
    if (isPlainObject(manifest)) return manifest;
  } catch (cause) {
    const offset = /at position (\d+)/.exec(messageOf(cause))?.[1];
    const position = offset === undefined ? {} : positionAt(text, Number(offset));
    const reason = `The manifest is not valid JSON: ${messageOf(cause)}`;
    throw packagesError('PACKAGE_MANIFEST_INVALID', reason, { file, ...position, cause });
  }
  throw packagesError('PACKAGE_MANIFEST_INVALID', 'The manifest is not a JSON object.', { file });
}

export function readManifests(path: string): Manifests {
  return { npm: readManifest(join(path, 'package.json')), composer: readManifest(join(path, 'composer.json')) };
}

export function npmDependenciesOf(npm: NpmManifest | undefined): string[] {
  return Object.keys({ ...npm?.dependencies, ...npm?.peerDependencies, ...npm?.optionalDependencies });
}

/** The package in a folder, or undefined when its manifests describe a plain library. */
export function packageAt(
  path: string,
  { npm, composer }: Manifests,
  folderName = basename(path),
): Package | undefined {
  const composerKey = npm?.millrace?.packageKey === undefined && composer ? composerKeyOf(composer, folderName) : null;
  const isNamedByFolder = npm !== undefined && (npm.millrace != null || /^[A-Z]\w*\.[A-Z]/.test(folderName));
  const key = npm?.millrace?.packageKey ?? composerKey ?? (isNamedByFolder ? folderName : undefined);
  if (key === undefined) return undefined;
  const manifestFile = join(path, composerKey == null ? 'package.json' : 'composer.json');
  if (typeof key !== 'string' || !PACKAGE_KEY.test(key)) {
    throw packagesError('PACKAGE_MANIFEST_INVALID', `${JSON.stringify(key)} is not a package key.`, {
      file: manifestFile,
      hint: 'A key is two or more words of letters and digits with dots between: "millrace": { "packageKey": "Acme.Blog" }.',
    });
  }
  const loadAfter = [npm?.millrace?.loadAfter, composer?.extra?.neos?.['loading-order']?.after].flat();
  return {
    key,
    namespace: autoloadNamespaceOf(composer) ?? key.replaceAll('.', '\\'),
    version: [npm?.version, composer?.version].find(isText),
    path,
    classesPath: join(path, 'Classes'),
    configurationPath: join(path, 'Configuration'),
    resourcesPath: join(path, 'Resources'),
    manifestFile,
    names: [npm?.name, composer?.name].filter(isText),
    dependencies: [...npmDependenciesOf(npm), ...Object.keys(composer?.require ?? {}), ...loadAfter.filter(isText)],
  };
}

function composerKeyOf(composer: ComposerManifest, folderName: string): unknown {
  const declared = composer.extra?.neos?.['package-key'];
  const isFlowPackage = /^(?:neos|typo3-flow)-(?!build|package-collection)/.test(String(composer.type));
  if (declared !== undefined) return declared;
  if (PACKAGE_KEY.test(folderName) && (isFlowPackage || /^[A-Z]/.test(folderName))) return folderName;
  if (!isFlowPackage) return undefined;
  const nameParts = String(composer.name).split('/');
  const fromName = nameParts.map((part) => part.split(/[-_]/).map(upperFirst).join('')).join('.');
  return autoloadNamespaceOf(composer)?.replaceAll('\\', '.') ?? fromName;
}

function autoloadNamespaceOf(composer: ComposerManifest | undefined): string | undefined {
  const mappings = Object.entries(composer?.autoload?.['psr-4'] ?? {});
  const [namespace] = mappings.find(([, folder]) => /^(?:\.\/)?Classes\/?$/.test(String(folder))) ?? [];
  return namespace?.replace(/\\$/, '') || undefined;
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}
