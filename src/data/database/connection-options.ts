import type { Dictionary } from '../../base/values/index.ts';
import type { Engine } from './dialects/engine.ts';

/** An environment variable that is not set arrives as false. */
type Text = string | false | null;

/** `Neos.Flow.persistence.backendOptions`, with each option under its main name. */
export interface BackendOptions {
  readonly driver?: Text;
  readonly url?: Text;
  readonly path?: Text;
  readonly memory?: Text | boolean;
  readonly host?: Text;
  readonly port?: Text | number;
  readonly unix_socket?: Text;
  readonly dbname?: Text;
  readonly user?: Text;
  readonly password?: Text | number;
  readonly charset?: Text;
  readonly ssl?: Text | boolean;
  readonly sslmode?: Text;
  readonly sslrootcert?: Text;
  readonly sslcert?: Text;
  readonly sslkey?: Text;
  readonly sslpassword?: Text;
  readonly application_name?: Text;
  readonly options?: Text;
  readonly search_path?: Text;
  readonly channel_binding?: Text;
  readonly pooler?: Text | boolean;
  readonly serverPublicKey?: Text;
  readonly allowPublicKeyRetrieval?: Text | boolean;
  readonly defaultTableOptions?: Dictionary | null;
  readonly poolSize?: Text | number;
  readonly queueSize?: Text | number;
  /** In bytes. */
  readonly statementCacheSize?: Text | number;
  readonly streamBufferSize?: Text | number;
  /** In seconds. */
  readonly connectTimeout?: Text | number;
  readonly queryTimeout?: Text | number;
  readonly streamHoldTime?: Text | number;
}

export type TlsMode = 'disable' | 'allow' | 'prefer' | 'require' | 'verify-ca' | 'verify-full';

export interface TlsOptions {
  readonly mode: TlsMode;
  readonly authorityFile: string | undefined;
  readonly certificateFile: string | undefined;
  readonly keyFile: string | undefined;
  readonly passphrase: string | undefined;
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
  /** Undefined if no option speaks of it. */
  readonly tls: TlsOptions | undefined;
  /** The zone of the wall-clock times that are stored. */
  readonly timeZone: string;
  readonly applicationName: string | undefined;
  /** PostgreSQL's `options`, such as `-c search_path=tenant`. */
  readonly serverOptions: string | undefined;
  readonly searchPath: string | undefined;
  readonly channelBinding: 'disable' | 'prefer' | 'require';
  /** Whether the server's sessions change hands between transactions. Undefined if a connection has to find out. */
  readonly isPooled: boolean | undefined;
  /** The key with which MySQL wants a password encrypted where there is no TLS. */
  readonly publicKeyFile: string | undefined;
  readonly mayAskForPublicKey: boolean;
  readonly poolSize: number;
  readonly queueSize: number;
  /** In bytes. */
  readonly statementCacheSize: number;
  readonly streamBufferSize: number;
  /** In milliseconds. */
  readonly connectTimeout: number;
  readonly queryTimeout: number;
  readonly streamHoldTime: number;
}
