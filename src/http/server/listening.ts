import { once } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import { hasErrorCode, messageOf } from '../../base/errors/index.ts';
import { httpError } from '../errors.ts';

export interface ListenOptions {
  /** Defaults to 127.0.0.1. */
  readonly host?: string | undefined;
  /** Defaults to 8081. With 0 the system picks a free one. */
  readonly port?: number | undefined;
}

export interface ListeningAddress {
  readonly host: string;
  readonly port: number;
  /** Such as `http://127.0.0.1:8081/`. */
  readonly url: string;
}

const FIRST_BYTE_MILLISECONDS = 250;

export async function listenOn(server: Server, options: ListenOptions = {}): Promise<ListeningAddress> {
  const { host = '127.0.0.1', port = 8081 } = options;
  try {
    await once(server.listen({ host, port, backlog: 4096 }), 'listening');
  } catch (cause) {
    const isTaken = hasErrorCode(cause, 'EADDRINUSE');
    const reason = isTaken ? 'the port is already in use.' : messageOf(cause);
    const hint = isTaken ? 'Stop the program that has the port, or choose another with --port or PORT.' : undefined;
    throw httpError('HTTP_LISTEN_FAILED', `The server cannot listen on ${host}:${port}: ${reason}`, { cause, hint });
  }
  const bound = (server.address() as AddressInfo).port;
  return { host, port: bound, url: `http://${host.includes(':') ? `[${host}]` : host}:${bound}/` };
}

/** A browser opens connections ahead of need, which node:http does not count as idle. */
export function closeUnlessUsed(socket: Socket): void {
  // A busy process runs its timers before it reads what has arrived.
  const close = (): unknown => setImmediate(() => socket.bytesRead === 0 && socket.destroy());
  setTimeout(close, FIRST_BYTE_MILLISECONDS).unref();
}
