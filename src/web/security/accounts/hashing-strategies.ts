import { pbkdf2, randomBytes, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import type { PasswordHashingStrategy } from './password-hasher.ts';

export interface Pbkdf2Settings {
  readonly dynamicSaltLength: number;
  readonly iterationCount: number;
  readonly derivedKeyLength: number;
  readonly algorithm: string;
}

const BCRYPT_HASH = /^\$2[aby]\$\d\d\$[./A-Za-z\d]{53}$/;

/** Hashes on the thread pool, so other requests go on meanwhile. */
export function bcryptStrategy(cost: number): PasswordHashingStrategy {
  return {
    async hashPassword(password) {
      const { hash } = await import('@node-rs/bcrypt');
      // The same algorithm, under the name that PHP gives it.
      return (await hash(password, cost)).replace(/^\$2b\$/, () => '$2y$');
    },
    async validatePassword(password, hash) {
      const { verify } = await import('@node-rs/bcrypt');
      return BCRYPT_HASH.test(hash) && verify(password, hash);
    },
    needsRehash: (hash) => Number(hash.split('$')[2]) < cost,
  };
}

/** A hash is the salt and the key in base64, with a comma between. The encryption key is part of each salt. */
export function pbkdf2Strategy(
  settings: Pbkdf2Settings,
  encryptionKey: () => string | Buffer,
): PasswordHashingStrategy {
  const derive = (password: string, salt: Buffer, length: number): Promise<Buffer> => {
    const wholeSalt = Buffer.concat([salt, Buffer.from(encryptionKey())]);
    return promisify(pbkdf2)(password, wholeSalt, settings.iterationCount, length, settings.algorithm);
  };
  return {
    async hashPassword(password) {
      const salt = randomBytes(settings.dynamicSaltLength);
      const key = await derive(password, salt, settings.derivedKeyLength);
      return `${salt.toString('base64')},${key.toString('base64')}`;
    },
    async validatePassword(password, hash) {
      const [salt, key] = hash.split(',').map((part) => Buffer.from(part, 'base64'));
      return key !== undefined && key.length > 0 && timingSafeEqual(key, await derive(password, salt!, key.length));
    },
    // A hash does not name its iterations, so one that fits has those of the settings.
    needsRehash: () => false,
  };
}
