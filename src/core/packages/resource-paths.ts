import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { hasErrorCode } from '../../base/errors/index.ts';
import { isMissingFile } from '../../base/files/index.ts';
import { packagesError } from './errors.ts';

const SCHEME = 'resource://';
// Paths are never decoded, but whatever they are handed on to might do so. Windows ignores trailing dots and spaces.
const UNSAFE_SEGMENT = /^(?:\.|%2e){2}[. ]*$|[\\\0]|%(?:2f|5c|00)/i;

export function isResourceUri(path: string): boolean {
  return path.startsWith(SCHEME);
}

/** The hash in `resource://<sha1>`, or undefined for any other path. */
export function sha1In(uri: string): string | undefined {
  return /^resource:\/\/([\da-f]{40})\/?$/i.exec(uri)?.[1]?.toLowerCase();
}

/** Splits `resource://<package key>/<path>`, and refuses a path that tries to climb. */
export function parseResourceUri(uri: string): { packageKey: string; segments: string[] } {
  const [packageKey = '', ...segments] = uri.slice(SCHEME.length).split('/');
  if (!isResourceUri(uri) || packageKey === '') throw invalidPath(uri, 'names no package');
  if (segments.some((segment) => UNSAFE_SEGMENT.test(segment))) {
    throw invalidPath(uri, 'contains "..", a backslash or an encoded separator');
  }
  return { packageKey, segments: segments.filter((segment) => segment !== '' && segment !== '.') };
}

/** Turns `resource://` URIs into file paths. */
export class ResourcePaths {
  constructor(
    private readonly resourcesPathOf: (packageKey: string) => string | undefined,
    private readonly storedFileOf: (sha1: string) => string | undefined = () => undefined,
  ) {}

  /** The file need not exist. A path without the scheme is returned as it is. */
  resolve(path: string): string {
    if (!isResourceUri(path)) return path;
    const sha1 = sha1In(path);
    if (sha1 !== undefined) return this.#resolveStored(sha1);
    const { packageKey, segments } = parseResourceUri(path);
    const file = confine(this.#rootOf(packageKey, path), segments, path);
    return path.endsWith('/') && !file.endsWith(sep) ? file + sep : file;
  }

  /** A file of a package's `Resources/Public`. Not even a link may lead from there to the private ones. */
  resolvePublic(packageKey: string, path: string): string {
    const uri = `${SCHEME}${packageKey}/Public/${path}`;
    const publicPath = confine(this.#rootOf(packageKey, uri), ['Public'], uri);
    return confine(publicPath, parseResourceUri(uri).segments.slice(1), uri);
  }

  #rootOf(packageKey: string, uri: string): string {
    const root = this.resourcesPathOf(packageKey);
    if (root !== undefined) return root;
    throw packagesError('RESOURCE_PACKAGE_UNKNOWN', `"${uri}" names the unknown package "${packageKey}".`, {
      hint: '`millrace package:list` shows the installed packages.',
    });
  }

  #resolveStored(sha1: string): string {
    const file = this.storedFileOf(sha1);
    if (file !== undefined) return file;
    throw packagesError('RESOURCE_MISSING', `No storage on this machine has "${SCHEME}${sha1}".`, {
      hint: 'ResourceFileSystem also reads from remote storages.',
    });
  }
}

function confine(root: string, segments: readonly string[], uri: string): string {
  const file = join(root, ...segments);
  try {
    if ((realPathOf(file) + sep).startsWith(realPathOf(root) + sep)) return file;
  } catch (error) {
    if (!hasErrorCode(error, 'ELOOP')) throw error;
  }
  throw invalidPath(uri, 'follows a symbolic link that does not stay in its folder');
}

/** Where a path leads, also when its end does not exist yet: writing through a dangling link would create it. */
function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!isMissingFile(error) || dirname(path) === path) throw error;
  }
  const parent = realPathOf(dirname(path));
  const file = join(parent, basename(path));
  if (!isLink(file)) return file;
  const target = readlinkSync(file);
  // Not normalised, since ".." after a link is the parent of the link's target.
  return realPathOf(isAbsolute(target) ? target : parent + sep + target);
}

function isLink(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

function invalidPath(uri: string, problem: string): Error {
  return packagesError('RESOURCE_PATH_INVALID', `The path ${JSON.stringify(uri)} ${problem}.`, {
    hint: 'Write resource://<package key>/<path below its Resources folder>.',
  });
}
