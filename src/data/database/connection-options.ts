import type { Engine } from './dialects/engine.ts';

/** `Neos.Flow.persistence.backendOptions`. */
export interface BackendOptions {
  readonly driver?: string | null;
  readonly url?: string | null;
  readonly path?: string | null;
  readonly memory?: boolean | null;
  readonly host?: string | null;
  readonly port?: number | string | null;
  readonly unix_socket?: string | null;
  readonly dbname?: string | null;
  readonly user?: string | null;
  readonly password?: string | number | false | null;
  readonly sslmode?: string | null;
  readonly sslrootcert?: string | null;
  readonly poolSize?: number;
  /** In seconds. */
  readonly connectTimeout?: number;
  readonly queryTimeout?: number;
}

export interface ConnectionOptions {
  readonly engine: Engine;
  /** The SQLite file. Without one, the database lasts until it is closed. */
  readonly path: string | undefined;
  readonly host: string;
  readonly port: number | undefined;
  readonly socket: string | undefined;
  readonly database: string | undefined;
  readonly user: string | undefined;
  readonly password: string | undefined;
  readonly tls: { readonly verify: boolean; readonly authorityFile: string | undefined } | undefined;
  readonly poolSize: number;
  /** In milliseconds. */
  readonly connectTimeout: number;
  readonly queryTimeout: number;
}
