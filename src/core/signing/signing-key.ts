import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { hasErrorCode, messageOf } from '../../base/errors/index.ts';
import { signingError } from './errors.ts';

export const MINIMUM_KEY_LENGTH = 32;

/** Reads the key, and makes it first if it is missing. Processes that do so at once all get the same key. */
export function loadSigningKey(file: string): Buffer {
  try {
    if (!existsSync(file)) createKey(file);
    const key = readFileSync(file);
    if (key.length < MINIMUM_KEY_LENGTH) throw new Error(`it is shorter than ${MINIMUM_KEY_LENGTH} bytes`);
    return key;
  } catch (error) {
    throw signingError('SIGNATURE_KEY_UNAVAILABLE', `The signing key is not available: ${messageOf(error)}`, {
      file,
      cause: error,
      hint: 'Make its folder writable and delete a damaged key, or set Neos.Flow.security.cryptography.encryptionKey.',
    });
  }
}

// A link never replaces a file, and shows it only once it is whole: the first process to link its draft wins.
function createKey(file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${randomUUID()}`;
  try {
    writeFileSync(draft, randomBytes(48).toString('base64url'), { mode: 0o600, flush: true });
    linkSync(draft, file);
  } catch (error) {
    if (!hasErrorCode(error, 'EEXIST')) throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}
