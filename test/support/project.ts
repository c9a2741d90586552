import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const repositoryPath = resolve(import.meta.dirname, '../..');

export type Files = Readonly<Record<string, string | Uint8Array>>;

let parentPath: string | undefined;

/** A new empty folder from which `millrace` can be imported. It is removed when the process ends. */
export function temporaryFolder(): string {
  if (parentPath === undefined) {
    const created = (parentPath = realpathSync(mkdtempSync(join(tmpdir(), 'millrace-'))));
    mkdirSync(join(created, 'node_modules'));
    symlinkSync(repositoryPath, join(created, 'node_modules/millrace'), 'junction');
    process.on('exit', () => rmSync(created, { recursive: true, force: true }));
  }
  return mkdtempSync(join(parentPath, 'project-'));
}

export function writeFiles(rootPath: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(rootPath, path)), { recursive: true });
    writeFileSync(join(rootPath, path), content);
  }
}

/**
 * Writes an application and returns its root. Each package gets a manifest that requires the one before it.
 * The packages default to those under `Packages/` in `files`.
 */
export function createProject(files: Files = {}, packageKeys: readonly string[] = packagesIn(files)): string {
  const rootPath = temporaryFolder();
  const manifests = packageKeys.map((packageKey, index) => {
    const dependencies = index === 0 ? {} : { [packageKeys[index - 1]!.toLowerCase()]: '*' };
    const manifest = { name: packageKey.toLowerCase(), type: 'module', millrace: { packageKey }, dependencies };
    return [`Packages/${packageKey}/package.json`, JSON.stringify(manifest)];
  });
  writeFiles(rootPath, { 'package.json': '{ "type": "module" }', ...Object.fromEntries(manifests), ...files });
  return rootPath;
}

function packagesIn(files: Files): string[] {
  return [...new Set(Object.keys(files).flatMap((path) => /^Packages\/(\w+\.[\w.]+)\//.exec(path)?.[1] ?? []))];
}
