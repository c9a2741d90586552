import { join } from 'node:path';
import { service, type Kernel } from '../kernel/index.ts';
import { setting, settingOrigin } from '../configuration/index.ts';
import { signingError } from './errors.ts';
import { HashService } from './hash-service.ts';
import { loadSigningKey, MINIMUM_KEY_LENGTH } from './signing-key.ts';

const KEY_SETTING = 'Neos.Flow.security.cryptography.encryptionKey';

/** The key from the settings, which several machines can share. Without one, each `Data` folder has its own. */
export function configuredSigningKey(kernel: Kernel): string | undefined {
  const key = setting(kernel, KEY_SETTING);
  if (!key) return undefined;
  if (typeof key === 'string' && key.length >= MINIMUM_KEY_LENGTH) return key;
  throw signingError(
    'SIGNATURE_KEY_UNAVAILABLE',
    `${KEY_SETTING} must have ${MINIMUM_KEY_LENGTH} characters or more.`,
    {
      ...settingOrigin(kernel, KEY_SETTING),
      hint: 'Make one with: openssl rand -base64 48',
    },
  );
}

export const signingKey = service(
  (kernel) => configuredSigningKey(kernel) ?? loadSigningKey(join(kernel.dataPath, 'Persistent/EncryptionKey')),
);

export const hashService = service((kernel) => new HashService(() => signingKey(kernel)));

/** Makes the key now, so that no request has to. */
export function provideSigningKey(kernel: Kernel): void {
  try {
    signingKey(kernel);
  } catch {
    // An application that signs nothing may run on a read-only disk. The first signature reports the failure.
  }
}
