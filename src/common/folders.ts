import { existsSync, readdirSync } from 'node:fs';
import { hasErrorCode } from './errors.ts';

/** The names in a folder, sorted by code unit. What is missing or is no folder has none. */
export function namesInFolder(path: string): string[] {
  // Most folders asked for are missing, and an exception costs many times as much as this question.
  if (!existsSync(path)) return [];
  try {
    return readdirSync(path).sort();
  } catch (error) {
    if (hasErrorCode(error, 'ENOENT', 'ENOTDIR')) return [];
    throw error;
  }
}
