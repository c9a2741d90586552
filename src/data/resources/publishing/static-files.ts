import { open, stat } from 'node:fs/promises';
import { MillraceError } from '../../../base/errors/index.ts';
import { unlessMissing } from '../../../base/files/index.ts';
import type { ResourcePaths } from '../../../core/packages/index.ts';
import { contentTypeOf, mediaTypeOf } from '../media-types.ts';
import type { ServedFile } from './file-response.ts';

const HIDDEN = /(?:^|\/)\.(?!well-known(?:\/|$))/;

/** Where a public file of a package is, or undefined if the public may not have that path. */
export function findPublicFile(paths: ResourcePaths, packageKey: string, path: string): string | undefined {
  try {
    return HIDDEN.test(path) ? undefined : paths.resolvePublic(packageKey, path);
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

/** @param key Such as `Acme.Blog/Styles/Main.css`. */
export async function findStaticFile(paths: ResourcePaths, key: string): Promise<ServedFile | undefined> {
  const [packageKey = '', ...segments] = key.split('/');
  const file = segments.includes('') ? undefined : findPublicFile(paths, packageKey, segments.join('/'));
  const stats = file === undefined ? undefined : await unlessMissing(stat(file));
  if (!stats?.isFile()) return undefined;
  return {
    size: stats.size,
    etag: `"${stats.size.toString(36)}-${Math.round(stats.mtimeMs * 1000).toString(36)}"`,
    modifiedAt: stats.mtime,
    headers: { 'content-type': contentTypeOf(mediaTypeOf(key)), 'cache-control': 'no-cache' },
    read: async (range) => (await open(file!)).createReadStream(range),
  };
}
