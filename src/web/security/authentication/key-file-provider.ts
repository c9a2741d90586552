import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTextFile } from '../../../base/files/index.ts';
import { textOption, type PartFactory } from '../../../core/configuration/index.ts';
import { accountWith } from '../accounts/account.ts';
import type { PasswordHasher } from '../accounts/password-hasher.ts';
import type { PolicyService } from '../policy/policy-service.ts';
import type { AuthenticationProvider } from './provider.ts';

/** `FileBasedSimpleKeyProvider`: whoever knows the password whose hash is in a file gets the configured roles. */
export function keyFileProvider(
  folder: string,
  hasher: PasswordHasher,
  policy: PolicyService,
): PartFactory<AuthenticationProvider> {
  return (options, fault) => {
    const keyName = textOption(options, 'keyName', fault);
    if (!/^[\w-][\w.-]*$/.test(keyName)) throw fault('The option "keyName" must be a plain file name.');
    const roles = [options.authenticateRoles ?? []].flat().map(String);
    const unknown = roles.find((role) => !policy.hasRole(role));
    if (unknown) throw fault(`The option "authenticateRoles" names the role "${unknown}", which does not exist.`);
    const file = join(folder, keyName);
    return {
      async authenticate({ password = '' }, { name }) {
        if (!existsSync(file) || !(await hasher.validatePassword(password, readTextFile(file).trim()))) return null;
        return accountWith({
          accountIdentifier: keyName,
          authenticationProviderName: name,
          roleIdentifiers: [...roles],
        });
      },
    };
  };
}
