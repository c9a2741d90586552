import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const SKIPPED_FOLDERS = new Set(['node_modules', 'Data', 'Build', 'fixtures']);

/** The files below a folder whose names end in `suffix`, sorted, with forward slashes. */
export function sourceFiles(folder: string, suffix: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name).replaceAll('\\', '/');
      if (entry.isDirectory()) return SKIPPED_FOLDERS.has(entry.name) ? [] : sourceFiles(path, suffix);
      return path.endsWith(suffix) ? [path] : [];
    })
    .sort();
}
