import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { checkServerIdentity, type ConnectionOptions as SecureOptions } from 'node:tls';
import type { ConnectionOptions, TlsOptions } from '../connection-options.ts';

/** False for plain text, and undefined if the client's own default holds. */
export type Encryption = SecureOptions | false | undefined;

/** Connects as `sslmode` says. `allow` and `prefer` try the other way if the server turns the first one down. */
export async function connectWithTls<C>(
  { tls, host, socket, connectTimeout }: ConnectionOptions,
  connect: (encryption: Encryption) => Promise<C>,
): Promise<C> {
  if (tls === undefined) return connect(undefined);
  if (tls.mode === 'disable') return connect(false);
  const secure = await secureOptionsOf(tls, socket ? 'localhost' : host);
  if (tls.mode !== 'allow' && tls.mode !== 'prefer') return connect(secure);
  const start = performance.now();
  try {
    return await connect(tls.mode === 'prefer' && secure);
  } catch (error) {
    const wasSilent = performance.now() - start > 0.9 * connectTimeout;
    if (wasSilent) throw error;
    return connect(tls.mode === 'allow' && secure);
  }
}

async function secureOptionsOf(tls: TlsOptions, host: string): Promise<SecureOptions> {
  const files = [tls.authorityFile, tls.certificateFile, tls.keyFile];
  const [ca, cert, key] = await Promise.all(files.map((file) => (file === undefined ? undefined : readFile(file))));
  // Anybody can get a certificate from a public authority, so only one's own vouches for a server by itself.
  const checksName = tls.mode === 'verify-full' || ca === undefined;
  return {
    rejectUnauthorized: tls.mode.startsWith('verify'),
    ca,
    cert,
    key,
    passphrase: tls.passphrase,
    servername: isIP(host) ? undefined : host,
    checkServerIdentity: (_, certificate) => (checksName ? checkServerIdentity(host, certificate) : undefined),
  };
}
