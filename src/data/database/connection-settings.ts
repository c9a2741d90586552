import { resolve } from 'node:path';
import type { BackendOptions, ConnectionOptions } from './connection-options.ts';
import { dialects } from './dialects/dialects.ts';
import type { Engine } from './dialects/engine.ts';
import { databaseError } from './errors.ts';

export function connectionOptionsOf(
  settings: BackendOptions,
  resolvePath: (path: string) => string,
  dataPath: string,
): ConnectionOptions {
  const options = settings.url ? { ...settings, ...optionsInUrl(settings.url) } : settings;
  // Flow's default driver is MySQL, so its applications often name only the database.
  const engine = engineOf(options.driver || (options.dbname ? 'pdo_mysql' : 'pdo_sqlite'));
  const path = options.path ? resolvePath(options.path) : resolve(dataPath, 'Persistent/Database.sqlite');
  const usesTls = /^(require|verify-ca|verify-full)$/.test(options.sslmode ?? '');
  const authorityFile = options.sslrootcert ? resolvePath(options.sslrootcert) : undefined;
  return {
    engine,
    path: options.memory || options.path === ':memory:' ? undefined : path,
    host: options.host || '127.0.0.1',
    port: options.port ? Number(options.port) : undefined,
    socket: options.unix_socket || undefined,
    database: options.dbname || undefined,
    user: options.user || undefined,
    // An environment variable that is not set arrives as false.
    password: options.password === false ? undefined : options.password?.toString(),
    tls: usesTls ? { verify: options.sslmode !== 'require', authorityFile } : undefined,
    poolSize: options.poolSize ?? 10,
    connectTimeout: (options.connectTimeout ?? 3) * 1000,
    queryTimeout: (options.queryTimeout ?? 30) * 1000,
  };
}

function engineOf(driver: string): Engine {
  const dialect = Object.values(dialects).find(({ driverNames }) => driverNames.test(driver));
  if (dialect) return dialect.engine;
  throw databaseError('DATABASE_SETTINGS', `The database driver "${driver}" is not supported.`, {
    subject: { kind: 'setting', name: 'Neos.Flow.persistence.backendOptions.driver' },
    hint: 'Set Neos.Flow.persistence.backendOptions.driver to pdo_sqlite, pdo_pgsql or pdo_mysql.',
  });
}

function optionsInUrl(text: string): BackendOptions {
  for (const dialect of Object.values(dialects)) {
    const options = dialect.optionsInUrl?.(text);
    if (options) return options;
  }
  try {
    const url = new URL(text);
    const parts = {
      driver: url.protocol.slice(0, -1),
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: url.port,
      dbname: url.pathname.slice(1),
      user: url.username,
      password: url.password,
    };
    const given = Object.entries(parts).flatMap(([key, value]) => (value ? [[key, decodeURIComponent(value)]] : []));
    const extras = [...url.searchParams].filter(([key]) => /^(sslmode|sslrootcert|unix_socket)$/.test(key));
    return Object.fromEntries([...given, ...extras]) as BackendOptions;
  } catch {
    // Neither the URL nor the cause is shown, because both hold the password.
    throw databaseError('DATABASE_SETTINGS', 'Neos.Flow.persistence.backendOptions.url is not a valid URL.', {
      subject: { kind: 'setting', name: 'Neos.Flow.persistence.backendOptions.url' },
      hint: 'Write it as postgresql://user:password@host:5432/database, with special characters percent-encoded.',
    });
  }
}
