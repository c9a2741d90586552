import { readdirSync } from 'node:fs';
import { hasErrorCode } from '../errors/index.ts';

/** The names in a folder, sorted by code unit. What is missing or is no folder has none. */
export function namesInFolder(path: string): string[] {
  try {
    return readdirSync(path).sort();
  } catch (error) {
    if (hasErrorCode(error, 'ENOENT', 'ENOTDIR')) return [];
    throw error;
  }
}
