import type { Dictionary } from '../../../base/values/index.ts';
import { invalidOption, type Warn } from './invalid-option.ts';
import { isVital } from './vital-options.ts';

/** The numbers of PDO's attributes for MySQL, which is how a Flow application asks for TLS. */
const FILES: Dictionary<string> = { 1007: 'sslkey', 1008: 'sslcert', 1009: 'sslrootcert' };
const [INIT_COMMAND, AUTHORITY_FOLDER, CIPHER, VERIFY_SERVER] = ['1002', '1010', '1011', '1014'];

/** What Doctrine's `driverOptions` mean in our options. */
export function optionsForPdo(option: string, attributes: Dictionary, warn: Warn): Dictionary {
  const options: Dictionary = {};
  for (const [key, value] of Object.entries(attributes)) {
    const command = key === INIT_COMMAND ? String(value) : '';
    const charset = /^SET NAMES '?(\w+)'?;?$/i.exec(command)?.[1];
    if (charset) options.charset = charset;
    else if (Object.hasOwn(FILES, key)) options[FILES[key]!] = value;
    else if (key !== VERIFY_SERVER) {
      const error = invalidOption(`${option}.${key}`, 'settings', 'is not supported', 'Remove it.');
      if (key === AUTHORITY_FOLDER || key === CIPHER || /\bUSE\b/i.test(command) || isVital(key)) throw error;
      warn(error);
    }
  }
  // Turning the check off does not ask for TLS.
  if (attributes[VERIFY_SERVER]) options.sslmode = 'verify-full';
  else if (VERIFY_SERVER in attributes && Object.values(FILES).some((name) => options[name]))
    options.sslmode = 'require';
  return options;
}
