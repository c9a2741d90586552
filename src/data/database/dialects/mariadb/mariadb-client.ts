import { connect, type Socket } from 'node:net';
import { createConnection, type Connection, type ConnectionConfig } from 'mariadb';
import type { ConnectionOptions } from '../../connection-options.ts';
import { connectWithTls } from '../../connections/tls.ts';

const DEFAULT_PORT = 3306;
/** A server that has vanished never confirms the end of a connection. */
const FAREWELL_MILLISECONDS = 1000;

export interface Client {
  readonly connection: Connection;
  /** Ours, because the connection's own `destroy` logs in once more, without checking the server's certificate. */
  readonly socket: Socket;
}

export function openClient(options: ConnectionOptions): Promise<Client> {
  const { host, port = DEFAULT_PORT, socket: path, database, user, password, connectTimeout } = options;
  return connectWithTls(options, async (ssl) => {
    const socket = path ? connect(path) : connect({ host, port, noDelay: true, keepAlive: true });
    const config = {
      stream: () => socket,
      host,
      port,
      database,
      user,
      password,
      connectTimeout,
      ssl,
      allowPublicKeyRetrieval: options.mayAskForPublicKey,
      cachingRsaPublicKey: options.publicKeyFile,
      rsaPublicKey: options.publicKeyFile,
      connectAttributes: options.applicationName ? { program_name: options.applicationName } : undefined,
      dateStrings: true,
      autoJsonMap: false,
      jsonStrings: true,
      logParam: false,
      permitLocalInfile: false,
      permitRedirect: false,
      // Its cache counts statements, and not their size.
      prepareCacheLength: 0,
    };
    try {
      const connection = await createConnection(config as ConnectionConfig);
      connection.on('error', () => {});
      return { connection, socket };
    } catch (error) {
      socket.destroy();
      throw error;
    }
  });
}

export async function closeClient({ connection, socket }: Client): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const cutOff = new Promise((resolve) => (timer = setTimeout(resolve, FAREWELL_MILLISECONDS)));
  await Promise.race([connection.end().catch(() => {}), cutOff]);
  clearTimeout(timer);
  socket.destroy();
}
