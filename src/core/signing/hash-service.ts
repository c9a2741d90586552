import { createHmac, timingSafeEqual } from 'node:crypto';
import { signingError } from './errors.ts';

/** Signs values that travel through a client and must come back unchanged. */
export class HashService {
  #key: string | Buffer | undefined;

  /** @internal */
  constructor(private readonly loadKey: () => string | Buffer) {}

  /** HMAC-SHA256 in base64url. A signature made for one `purpose` is worthless for another. */
  generateHmac(text: string, purpose = ''): string {
    const hmac = createHmac('sha256', (this.#key ??= this.loadKey()));
    return hmac.update(`${purpose.length}:${purpose}`).update(text).digest('base64url');
  }

  validateHmac(text: string, hmac: string, purpose = ''): boolean {
    const expected = Buffer.from(this.generateHmac(text, purpose));
    const actual = Buffer.from(hmac);
    return expected.length === actual.length && timingSafeEqual(expected, actual);
  }

  /** JSON data and its signature as one URL-safe text. Anyone can read it. */
  sign(data: unknown, purpose: string): string {
    const payload = Buffer.from(JSON.stringify(data)).toString('base64url');
    return `${payload}.${this.generateHmac(payload, purpose)}`;
  }

  /** The data that `sign` was given. Anything else is an error of status 400 that names the purpose. */
  verify(token: unknown, purpose: string): unknown {
    const [payload, hmac, excess] = typeof token === 'string' ? token.split('.', 3) : [];
    if (!payload || !hmac || excess !== undefined || !this.validateHmac(payload, hmac, purpose)) {
      throw signingError('SIGNATURE_INVALID', `The signature of "${purpose}" is not valid.`, {
        hint: 'Load the form again. If several machines serve it, they need the same Neos.Flow.security.cryptography.encryptionKey.',
      });
    }
    return JSON.parse(Buffer.from(payload, 'base64url').toString());
  }
}
