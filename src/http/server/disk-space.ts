import { access, constants, statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import { hasErrorCode } from '../../base/errors/index.ts';

/** Whether the disk of each path can take this many more bytes, and another file. The paths need not exist yet. */
export async function haveFreeSpace(paths: readonly string[], bytes: number): Promise<boolean> {
  const outcomes = await Promise.all([...new Set(paths)].map((path) => hasFreeSpace(path, bytes)));
  return outcomes.every(Boolean);
}

async function hasFreeSpace(path: string, bytes: number): Promise<boolean> {
  try {
    await access(path, constants.W_OK);
  } catch (error) {
    if (hasErrorCode(error, 'ENOENT') && dirname(path) !== path) return hasFreeSpace(dirname(path), bytes);
    // An application whose stores are all elsewhere may run on a read-only disk, which always looks full.
    return true;
  }
  const { blocks, bavail, bsize, files, ffree } = await statfs(path);
  // Some file systems count no blocks or no files.
  return (blocks === 0 || bavail * bsize >= bytes) && (files === 0 || ffree > 0);
}
