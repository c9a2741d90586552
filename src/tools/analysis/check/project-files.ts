import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { namesInFolder } from '../../../base/files/index.ts';

/** The files below a folder, without hidden ones and installed modules. Links are followed, each folder once. */
export function filesBelow(folder: string, seen = new Set<string>()): string[] {
  const names = namesInFolder(folder).filter((name) => !name.startsWith('.') && name !== 'node_modules');
  if (names.length === 0 || seen.has(realpathSync(folder))) return [];
  seen.add(realpathSync(folder));
  return names.flatMap((name) => {
    const path = join(folder, name);
    // A link that leads nowhere, or in a circle, does not exist.
    const stats = existsSync(path) ? statSync(path) : undefined;
    return stats?.isDirectory() ? filesBelow(path, seen) : stats?.isFile() ? path : [];
  });
}

/** The text of a file for finding names in it, whatever its encoding. What cannot be read has none. */
export function roughTextOf(file: string): string {
  try {
    return readFileSync(file, 'latin1').replaceAll('\0', '');
  } catch {
    return '';
  }
}
