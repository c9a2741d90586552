import { readFileSync, statSync } from 'node:fs';
import { writeFileAtomically } from '../../../base/files/index.ts';

/** Raise this when the shape or the meaning of facts, summaries or builds changes. */
const FORMAT = 2;
/** Later formats have only added to this one, so a build or a package's facts in it can still be used. */
const OLDEST_FORMAT = 1;

/** Changes whenever the file does. A missing file has none. */
export function stampOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats && `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}

export function serialiseRecord(content: unknown): string {
  return JSON.stringify({ format: FORMAT, content });
}

/** Undefined when the file is missing, damaged or of another format. */
export function readRecord<T>(file: string, oldestFormat = OLDEST_FORMAT): T | undefined {
  try {
    const { format, content } = JSON.parse(readFileSync(file, 'utf8')) as { format: number; content: T };
    return format >= oldestFormat && format <= FORMAT ? content : undefined;
  } catch {
    return undefined;
  }
}

/** What can be made again is used only if this version wrote it. */
export function readCachedRecord<T>(cacheFile: string): T | undefined {
  return readRecord<T>(cacheFile, FORMAT);
}

export function writeRecord(cacheFile: string, content: unknown): void {
  writeCacheFile(cacheFile, serialiseRecord(content));
}

export function writeCacheFile(file: string, content: string): void {
  try {
    writeFileAtomically(file, content);
  } catch {
    // A cache that can't be written only makes the next boot slower.
  }
}
