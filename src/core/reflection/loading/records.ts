import { readFileSync, statSync } from 'node:fs';
import { writeFileAtomically } from '../../../base/files/index.ts';

/** Raise this when the shape or the meaning of facts, summaries or builds changes. */
const FORMAT = 1;

/** Changes whenever the file does. A missing file has none. */
export function stampOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats && `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}

export function serialiseRecord(content: unknown): string {
  return JSON.stringify({ format: FORMAT, content });
}

/** Undefined when the file is missing, damaged or of another format. */
export function readRecord<T>(file: string): T | undefined {
  try {
    const { format, content } = JSON.parse(readFileSync(file, 'utf8')) as { format: number; content: T };
    return format === FORMAT ? content : undefined;
  } catch {
    return undefined;
  }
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
