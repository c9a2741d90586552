import { didYouMean, type MillraceError } from '../../../base/errors/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import type { BackendOptions } from '../connection-options.ts';
import type { Dialect } from '../dialects/dialect.ts';
import { dialects } from '../dialects/dialects.ts';
import { invalidOption, type Origin } from './invalid-option.ts';

const FOR_EVERY_ENGINE: readonly string[] = [
  'driver',
  'url',
  'charset',
  'defaultTableOptions',
  'poolSize',
  'queueSize',
  'statementCacheSize',
  'streamBufferSize',
  'streamHoldTime',
  'connectTimeout',
  'queryTimeout',
  // Doctrine wants to be told what our statements do not depend on, and our connections always persist.
  'serverVersion',
  'persistent',
];

const NAMES = [...new Set([...FOR_EVERY_ENGINE, ...Object.values(dialects).flatMap(({ options }) => options)])];

/** What hosting providers and other clients call our options. */
const ALIASES = {
  database: 'dbname',
  username: 'user',
  socket: 'unix_socket',
  socketPath: 'unix_socket',
  client_encoding: 'charset',
  tls: 'ssl',
  useSSL: 'ssl',
  sslca: 'sslrootcert',
  schema: 'search_path',
  currentSchema: 'search_path',
  pgbouncer: 'pooler',
  connection_limit: 'poolSize',
};

const MAIN_NAMES = new Map([
  ...NAMES.map((name) => [folded(name), name] as const),
  ...Object.entries(ALIASES).map(([alias, name]) => [folded(alias), name] as const),
]);

/** The numbers of PDO's attributes for MySQL, which is how a Flow application asks for TLS. */
const PDO_FILES: Dictionary<string> = { 1007: 'sslkey', 1008: 'sslcert', 1009: 'sslrootcert' };
const [PDO_INIT_COMMAND, PDO_VERIFY_SERVER] = ['1002', '1014'];

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null && value !== false && value !== '';
}

/** Refuses what is unknown, because an option that is passed over may be the one that asks for encryption. */
export function underMainNames(written: Iterable<readonly [string, unknown]>, origin: Origin): BackendOptions {
  const options: Dictionary = {};
  for (const [key, value] of written) {
    const name = MAIN_NAMES.get(folded(key));
    if (key === 'driverOptions' && origin === 'settings') Object.assign(options, optionsForPdo(value ?? {}));
    else if (name === undefined && isGiven(value)) throw unknownOption(key, origin);
    else if (name !== undefined && (isGiven(value) || !isGiven(options[name]))) options[name] = value;
  }
  return options;
}

/** Settings lie in layers, so those that say where another kind of database is may be left from a lower one. */
export function refuseOptionsOfOtherEngines(options: BackendOptions, dialect: Dialect, origin: Origin): void {
  if (origin === 'settings' && dialect.isEmbedded) return;
  const embedded = Object.values(dialects).filter(({ isEmbedded }) => isEmbedded);
  const leftOver = origin === 'settings' ? embedded.flatMap((each) => each.options) : [];
  const known = [...FOR_EVERY_ENGINE, ...dialect.options, ...leftOver];
  const [foreign] = Object.entries(options).find(([name, value]) => isGiven(value) && !known.includes(name)) ?? [];
  if (foreign) throw invalidOption(foreign, origin, `does not apply to ${dialect.title}`, 'Remove it.');
}

function unknownOption(name: string, origin: Origin): MillraceError {
  return invalidOption(name, origin, 'is not supported', didYouMean(name, NAMES) ?? 'Remove it.');
}

function optionsForPdo(attributes: unknown): Dictionary {
  const options: Dictionary = {};
  for (const [number, value] of Object.entries(attributes as Dictionary)) {
    const charset = number === PDO_INIT_COMMAND && /^SET NAMES '?(\w+)'?;?$/i.exec(String(value))?.[1];
    if (charset) options.charset = charset;
    else if (Object.hasOwn(PDO_FILES, number)) options[PDO_FILES[number]!] = value;
    else if (number === PDO_VERIFY_SERVER) options.sslmode = value ? 'verify-full' : 'require';
    else throw invalidOption(`driverOptions.${number}`, 'settings', 'is not supported', 'Remove it.');
  }
  return options;
}

function folded(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}
