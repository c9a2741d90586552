import type { BackendOptions } from '../connection-options.ts';
import { dialects } from '../dialects/dialects.ts';
import { invalidOption } from './invalid-option.ts';
import { underMainNames } from './option-names.ts';

/** The parts of a database's URL, and the options in its query. */
export function optionsInUrl(url: string): BackendOptions {
  const [, address = '', query = ''] = /^([^?]*)\??([^]*)$/.exec(url.trim())!;
  let parts: BackendOptions;
  try {
    parts = partsOf(address);
  } catch {
    throw invalidUrl();
  }
  const options = [...new URLSearchParams(query)];
  // A question mark in a password starts the query too early, and the error about an option would show the rest.
  if (options.some(([name]) => !/^[\w.-]+$/.test(name))) throw invalidUrl();
  // A name without a value, as in `?ssl`, asks for it.
  const written = query.split('&');
  const spelledOut = options.map(([name, value]) => {
    const isSwitch = written.includes(name) || name === 'ssl';
    return [name, isSwitch ? value || 'true' : value] as const;
  });
  return {
    ...parts,
    ...underMainNames(
      spelledOut.filter(([, value]) => value !== ''),
      'url',
    ),
  };
}

function partsOf(address: string): BackendOptions {
  for (const dialect of Object.values(dialects)) {
    const options = dialect.optionsInUrl?.(address);
    if (options) return options;
  }
  const url = new URL(address);
  if (url.hash) throw invalidUrl();
  const parts = {
    driver: url.protocol.slice(0, -1),
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: url.port,
    dbname: url.pathname.slice(1),
    user: url.username,
    password: url.password,
  };
  const given = Object.entries(parts).filter(([, value]) => value !== '');
  return Object.fromEntries(given.map(([name, value]) => [name, decodeURIComponent(value)]));
}

/** Neither the URL nor a cause is shown, because both hold the password. */
function invalidUrl(): Error {
  const hint = 'Write it as postgresql://user:password@host:5432/database, with special characters percent-encoded.';
  return invalidOption('url', 'settings', 'is not a valid URL', hint);
}
