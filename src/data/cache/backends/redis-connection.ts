import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { Redis } from 'ioredis';

export interface RedisOptions {
  /** Such as `redis://user:password@host:6379/0`, or `rediss://…` for TLS. It wins over the other options. */
  readonly url?: string;
  /** A host, or the path of a Unix socket. */
  readonly hostname?: string;
  readonly port?: number | string;
  readonly database?: number | string;
  readonly username?: string;
  readonly password?: string;
  /** For `rediss://`: the certificates to trust in place of the usual ones, in PEM form or as the path of a file. */
  readonly ca?: string | undefined;
  /** The seconds to wait for a connection or an answer. */
  readonly timeout?: number;
}

/** Connects when needed, and again after any failure. Nothing is queued or repeated, so an outage shows at once. */
export class RedisConnection {
  #client: Promise<Redis> | undefined;

  constructor(private readonly options: RedisOptions) {}

  async use<T>(action: (client: Redis) => Promise<T>): Promise<T> {
    const forget = (): void => {
      if (this.#client === connecting) this.#client = undefined;
    };
    const connecting: Promise<Redis> = (this.#client ??= this.#connect(forget));
    let client: Redis | undefined;
    try {
      return await action((client = await connecting));
    } catch (error) {
      // A connection that timed out may be half open, and one that is refused writes may lead to a former primary.
      forget();
      client?.disconnect();
      throw error;
    }
  }

  async close(): Promise<void> {
    const client = await this.#client?.catch(() => undefined);
    this.#client = undefined;
    client?.disconnect();
  }

  async #connect(onEnd: () => void): Promise<Redis> {
    const { Redis } = await import('ioredis');
    const {
      url,
      hostname = '127.0.0.1',
      port = 6379,
      database = 0,
      username,
      password,
      ca,
      timeout = 2,
    } = this.options;
    const behaviour = {
      lazyConnect: true,
      enableOfflineQueue: false,
      retryStrategy: () => null,
      connectTimeout: timeout * 1000,
      commandTimeout: timeout * 1000,
      disconnectTimeout: 100,
    };
    const address = hostname.startsWith('/') ? { path: hostname } : { host: hostname, port: Number(port) };
    const client = url
      ? new Redis(url, { ...behaviour, ...(isSecure(url) && { tls: await tlsOptionsFor(url, ca) }) })
      : new Redis({ ...address, db: Number(database), username, password, ...behaviour });
    client.once('end', onEnd);
    // The event names the cause, where `connect` only says that the connection is closed.
    const failure = new Promise<never>((_, reject) => client.on('error', reject));
    try {
      await Promise.race([failure, client.connect()]);
      return client;
    } catch (error) {
      client.disconnect();
      throw error;
    }
  }
}

const isSecure = (url: string | undefined): boolean => /^rediss:/i.test(url ?? '');
export const isPem = (text: string): boolean => text.includes('-----BEGIN ');

/** Hosted servers share addresses, and tell their customers apart by the name in the TLS greeting. */
async function tlsOptionsFor(url: string, ca: string | undefined): Promise<ConnectionOptions> {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return {
    ...(isIP(host) === 0 && { servername: host }),
    ...(ca && { ca: isPem(ca) ? ca : await readFile(ca) }),
  };
}
