import { resolve } from 'node:path';
import type { MillraceError } from '../../base/errors/index.ts';
import type { BackendOptions, ConnectionOptions, TlsMode, TlsOptions } from './connection-options.ts';
import { optionsInUrl } from './options/connection-url.ts';
import type { Dialect } from './dialects/dialect.ts';
import { dialects } from './dialects/dialects.ts';
import { databaseError } from './errors.ts';
import { BACKEND_OPTIONS, invalidOption, type Warn } from './options/invalid-option.ts';
import { checkEngineOf, isGiven, refuse, underMainNames } from './options/option-names.ts';
import { OptionReader } from './options/option-reader.ts';

const DEFAULT_FILE = 'Persistent/Database.sqlite';

/** PostgreSQL's words, and then MySQL's. Whoever asks to verify has the host's name checked too. */
const TLS_MODES: Readonly<Record<string, TlsMode>> = {
  disable: 'disable',
  allow: 'allow',
  prefer: 'prefer',
  require: 'require',
  'no-verify': 'require',
  'verify-ca': 'verify-full',
  'verify-full': 'verify-full',
  disabled: 'disable',
  preferred: 'prefer',
  required: 'require',
  verify_ca: 'verify-full',
  verify_identity: 'verify-full',
};

const CHANNEL_BINDINGS = { disable: 'disable', prefer: 'prefer', require: 'require' } as const;
const UNICODE = /^utf-?8(mb[34])?(_\w+)?$/i;

export function connectionOptionsOf(
  written: BackendOptions,
  resolvePath: (path: string) => string,
  dataPath: string,
  timeZone = 'UTC',
  warn: Warn = () => {},
): ConnectionOptions {
  const settings = underMainNames(Object.entries(written), 'settings', warn);
  const inUrl = settings.url ? optionsInUrl(String(settings.url)) : {};
  const options = new OptionReader(settings, inUrl, resolvePath);
  // Flow's default driver is MySQL, so its applications often name only the database.
  const driver = options.text('driver') ?? (options.text('dbname') ? 'pdo_mysql' : 'pdo_sqlite');
  const dialect = dialectOf(driver, 'driver' in inUrl ? 'url' : 'driver');
  checkEngineOf(inUrl, dialect, 'url');
  checkEngineOf(settings, dialect, 'settings', warn);
  checkCharsets(new OptionReader({}, inUrl, resolvePath), refuse);
  checkCharsets(new OptionReader(settings, {}, resolvePath), warn);
  const isInMemory = options.flag('memory') || options.text('path') === ':memory:';
  const host = options.text('host') ?? '127.0.0.1';
  return {
    engine: dialect.engine,
    path: isInMemory ? undefined : (options.file('path') ?? resolve(dataPath, DEFAULT_FILE)),
    host,
    port: options.integer('port', 0) || undefined,
    socket: options.text('unix_socket') ?? (host.startsWith('/') ? host : undefined),
    database: options.text('dbname'),
    user: options.text('user'),
    password: options.text('password'),
    tls: tlsOf(options),
    timeZone,
    applicationName: options.text('application_name'),
    serverOptions: options.text('options'),
    searchPath: options.text('search_path'),
    channelBinding: options.choice('channel_binding', CHANNEL_BINDINGS) ?? 'disable',
    isPooled: options.flag('pooler'),
    publicKeyFile: options.file('serverPublicKey'),
    mayAskForPublicKey: options.flag('allowPublicKeyRetrieval') ?? true,
    poolSize: options.integer('poolSize', 1) ?? 10,
    queueSize: options.integer('queueSize', 0) ?? 50_000,
    statementCacheSize: options.integer('statementCacheSize', 0) ?? 2 ** 19,
    streamBufferSize: options.integer('streamBufferSize', 0) ?? 2 ** 29,
    connectTimeout: options.milliseconds('connectTimeout') ?? 3000,
    queryTimeout: options.milliseconds('queryTimeout') ?? 30_000,
    streamHoldTime: options.milliseconds('streamHoldTime') ?? 10_000,
  };
}

/** If the default SQLite file is used only because an option that should name the database came out empty. */
export function accidentalSqlite(settings: BackendOptions): MillraceError | undefined {
  const naming = ['url', 'dbname', 'driver', 'path', 'memory'] as const;
  if (naming.some((name) => isGiven(settings[name]))) return undefined;
  const empty = naming.find((name) => name !== 'memory' && (settings[name] === false || settings[name] === ''));
  if (empty === undefined) return undefined;
  const hint = `Set the environment variable that it names. If SQLite is meant, set ${BACKEND_OPTIONS}.driver to pdo_sqlite.`;
  return invalidOption(empty, 'settings', `is empty, so the database is the SQLite file Data/${DEFAULT_FILE}`, hint);
}

function dialectOf(driver: string, setting: 'driver' | 'url'): Dialect {
  const dialect = Object.values(dialects).find(({ driverNames }) => driverNames.test(driver));
  if (dialect) return dialect;
  throw databaseError('DATABASE_SETTINGS', `The database driver "${driver}" is not supported.`, {
    subject: { kind: 'setting', name: `${BACKEND_OPTIONS}.${setting}` },
    hint: `Set ${BACKEND_OPTIONS}.driver to pdo_sqlite, pdo_pgsql or pdo_mysql, or give the URL one of their schemes.`,
  });
}

function checkCharsets(options: OptionReader, complain: Warn): void {
  const hint = 'Remove it. Connections and new tables use UTF-8.';
  if (!UNICODE.test(options.text('charset') ?? 'utf8')) complain(options.invalid('charset', 'must be UTF-8', hint));
  const tableOptions = Object.values(options.values.defaultTableOptions ?? {}).filter(isGiven);
  if (tableOptions.every((value) => UNICODE.test(String(value)) || /^InnoDB$/i.test(String(value)))) return;
  complain(options.invalid('defaultTableOptions', 'can only ask for UTF-8 and InnoDB', hint));
}

function tlsOf(options: OptionReader): TlsOptions | undefined {
  const usesSystemAuthorities = options.text('sslrootcert') === 'system';
  const files = {
    authorityFile: usesSystemAuthorities ? undefined : options.file('sslrootcert'),
    certificateFile: options.file('sslcert'),
    keyFile: options.file('sslkey'),
  };
  const isWanted = options.values.ssl === false ? undefined : options.flag('ssl');
  const isImplied = isWanted || usesSystemAuthorities || Object.values(files).some(isGiven);
  const implied = isWanted === false ? 'disable' : isImplied ? 'verify-full' : undefined;
  const mode = options.choice('sslmode', TLS_MODES) ?? implied;
  if (mode === undefined) return undefined;
  const isCertain = mode === 'require' || mode.startsWith('verify');
  if (isWanted !== undefined && isWanted !== isCertain) throw options.invalid('ssl', `contradicts sslmode=${mode}`);
  if (!files.certificateFile !== !files.keyFile) {
    throw options.invalid(files.keyFile ? 'sslkey' : 'sslcert', 'needs both sslcert and sslkey');
  }
  // As in PostgreSQL's own client, whoever names an authority wants it checked.
  const isChecked = mode === 'require' && options.text('sslrootcert') !== undefined;
  return { mode: isChecked ? 'verify-ca' : mode, ...files, passphrase: options.text('sslpassword') };
}
