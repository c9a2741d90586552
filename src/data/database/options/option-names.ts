import { didYouMean } from '../../../base/errors/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import type { BackendOptions } from '../connection-options.ts';
import type { Dialect } from '../dialects/dialect.ts';
import { dialects } from '../dialects/dialects.ts';
import { invalidOption, type Origin, type Warn } from './invalid-option.ts';
import { optionsForPdo } from './pdo-attributes.ts';
import { folded, isVital } from './vital-options.ts';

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

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null && value !== false && value !== '';
}

/** An unknown option is refused if it is vital, or if there is nobody to warn, as for a URL. */
export function underMainNames(
  written: Iterable<readonly [string, unknown]>,
  origin: Origin,
  warn: Warn = refuse,
): BackendOptions {
  const options: Dictionary = {};
  let ofPdo: Dictionary = {};
  for (const [key, value] of written) {
    const name = MAIN_NAMES.get(folded(key));
    // `options` is PostgreSQL's text, and for other clients a map like Doctrine's.
    const isMap = key === 'driverOptions' || (key === 'options' && typeof value === 'object');
    if (isMap && origin === 'settings') ofPdo = { ...ofPdo, ...optionsForPdo(key, (value || {}) as Dictionary, warn) };
    else if (name === undefined && isGiven(value)) {
      const hint = didYouMean(key, NAMES) ?? 'Remove it.';
      (isVital(key) ? refuse : warn)(invalidOption(key, origin, 'is not supported', hint));
    } else if (name !== undefined) {
      // Where it matters, another client's name never wins over ours.
      const mayReplace = isGiven(value) && (key === name || !isVital(name));
      if (mayReplace || !isGiven(options[name])) options[name] = value;
    }
  }
  for (const [name, value] of Object.entries(ofPdo)) if (!isGiven(options[name])) options[name] = value;
  return options;
}

/** Settings lie in layers, so those that say where another kind of database is may be left from a lower one. */
export function checkEngineOf(options: BackendOptions, dialect: Dialect, origin: Origin, warn: Warn = refuse): void {
  if (origin === 'settings' && dialect.isEmbedded) return;
  const embedded = Object.values(dialects).filter(({ isEmbedded }) => isEmbedded);
  const leftOver = origin === 'settings' ? embedded.flatMap((each) => each.options) : [];
  const known = [...FOR_EVERY_ENGINE, ...dialect.options, ...leftOver];
  for (const [name, value] of Object.entries(options)) {
    if (!isGiven(value) || known.includes(name)) continue;
    (isVital(name) ? refuse : warn)(invalidOption(name, origin, `does not apply to ${dialect.title}`, 'Remove it.'));
  }
}

export function refuse(error: Error): never {
  throw error;
}
