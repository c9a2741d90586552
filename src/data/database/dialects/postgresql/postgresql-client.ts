import { once } from 'node:events';
import { connect } from 'node:net';
import pg from 'pg';
import type { ConnectionOptions } from '../../connection-options.ts';
import { narrowInteger } from '../../connections/integers.ts';
import { connectWithTls } from '../../connections/tls.ts';
import { startupOptionsOf } from './postgresql-session.ts';

const [BIGINT, JSON_TEXT, DATE, TIMESTAMP, JSON_BINARY] = [20, 114, 1082, 1114, 3802];
const CANCEL_REQUEST = 80_877_102;
/** A server that has vanished never confirms the end of a connection. */
const FAREWELL_MILLISECONDS = 1000;

/** With the key that the server sent for cancelling its statements. */
export type Client = pg.Client & { readonly processID: number; readonly secretKey: number };

export function openClient(options: ConnectionOptions): Promise<Client> {
  const { socket, host, port, database, user, password } = options;
  return connectWithTls(options, async (ssl) => {
    const client = new pg.Client({
      host: socket ?? host,
      port,
      database,
      user,
      password,
      ssl,
      enableChannelBinding: options.channelBinding !== 'disable',
      application_name: options.applicationName,
      options: startupOptionsOf(options),
      keepAlive: true,
      connectionTimeoutMillis: options.connectTimeout,
      types: { getTypeParser },
    });
    client.on('error', () => {});
    if (options.channelBinding === 'require') insistOnChannelBinding(client);
    try {
      await client.connect();
      return client as Client;
    } catch (error) {
      client.connection.stream.destroy();
      throw error;
    }
  });
}

export async function closeClient(client: Client): Promise<void> {
  const cutOff = setTimeout(() => client.connection.stream.destroy(), FAREWELL_MILLISECONDS);
  await client.end().catch(() => {});
  clearTimeout(cutOff);
}

/** The protocol's own request needs no login, so it gets through to a full server, and a pooler passes it on. */
export async function cancelStatement({ host, port, processID, secretKey }: Client, timeout: number): Promise<void> {
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, index) =>
    request.writeInt32BE(word, 4 * index),
  );
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.setTimeout(timeout, () => socket.destroy()).write(request);
  await once(socket.resume(), 'close');
}

/** The client binds the channel where it can, but would also log in without. */
function insistOnChannelBinding({ connection, ssl }: pg.Client): void {
  let isBound = false;
  let isProven = false;
  const refuse = (): void => {
    connection.stream.destroy();
    connection.emit('error', new Error('the server does not offer the channel binding that is required.'));
  };
  connection.on('authenticationCleartextPassword', refuse).on('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    isBound = Boolean(ssl) && mechanisms.includes('SCRAM-SHA-256-PLUS');
    if (!isBound) refuse();
  });
  connection.on('authenticationSASLFinal', () => (isProven = isBound));
  connection.once('readyForQuery', () => isProven || refuse());
}

/** Values arrive as they do from the other engines: dates and JSON as text, and counts as numbers. */
function getTypeParser(type: number): (text: string) => unknown {
  if (type === DATE || type === TIMESTAMP || type === JSON_TEXT || type === JSON_BINARY) return String;
  if (type === BIGINT) return (text) => narrowInteger(BigInt(text));
  return pg.types.getTypeParser(type) as (text: string) => unknown;
}
