import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { FRAMEWORK_PATH } from '../../base/files/index.ts';
import { frameworkManifest, readManifest, type NpmManifest } from '../../core/packages/index.ts';
import { cliError } from '../../core/console/index.ts';

const REPOSITORY = /\.git\/?(?:#.*)?$/;
const PATH = /^(?:file:|\.|\/|[a-z]:[\\/])|^[^:]*\.(?:tgz|tar\.gz|tar)$/i;

/** What to write into a package.json elsewhere, for a spec that was typed in `workingPath`. */
export function dependencyFrom(spec: string, workingPath: string): string {
  if (/^(?:https?|ssh|file):\/\//.test(spec) && REPOSITORY.test(spec)) return `git+${spec}`;
  if (!PATH.test(spec)) return spec;
  const path = spec.startsWith('file://') ? fileURLToPath(spec) : resolve(workingPath, spec.replace(/^file:/, ''));
  if (!existsSync(path)) {
    throw cliError('COMMAND_ARGUMENT_INVALID', `Millrace cannot be installed from ${path}, which does not exist.`, {
      hint: 'Give --millrace a tarball from `npm pack`, or a git URL.',
    });
  }
  return REPOSITORY.test(path) ? `git+${pathToFileURL(path).href}` : `file:${path}`;
}

/** Where the running Millrace came from: what its installer asked for, or else its own folder. */
export function ownDependency(): string {
  if (basename(dirname(FRAMEWORK_PATH)) !== 'node_modules') return `file:${FRAMEWORK_PATH}`;
  const installerPath = resolve(FRAMEWORK_PATH, '../..');
  const installer: NpmManifest | undefined = readManifest(join(installerPath, 'package.json'));
  const spec = installer?.dependencies?.millrace ?? installer?.devDependencies?.millrace;
  if (typeof spec !== 'string') return `file:${FRAMEWORK_PATH}`;
  return /[:/]/.test(spec) ? dependencyFrom(spec, installerPath) : `^${frameworkManifest().version}`;
}
