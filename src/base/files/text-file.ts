import { closeSync, fstatSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { commonError } from '../errors/index.ts';
import { decodeText } from '../text/index.ts';

const MAX_FILE_MEGABYTES = 16;

/** The bytes of a configuration, template or translation file. A file past the limit is refused unread. */
export function readLimitedFile(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    if (fstatSync(descriptor).size > MAX_FILE_MEGABYTES * 2 ** 20) {
      throw commonError('FILE_TOO_LARGE', `The file is larger than ${MAX_FILE_MEGABYTES} MB.`, { file });
    }
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function readTextFile(file: string): string {
  return decodeText(readLimitedFile(file), { file });
}

/** Other processes see the old content or the new, never a part. Missing folders are created. */
export function writeFileAtomically(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(draft, content);
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
