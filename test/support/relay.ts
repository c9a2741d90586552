import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

export interface Relay {
  /** The server's URL with the relay's port. */
  readonly url: string;
  /** Cuts the connections and refuses new ones. */
  stop(): Promise<void>;
  /** Keeps and accepts connections, but passes nothing on. */
  hang(): void;
  resume(): Promise<void>;
  connectionCount(): number;
}

/** Stands between a test and a server, so that the server can go away for this test alone. */
export async function startRelay(serverUrl: string): Promise<Relay> {
  const url = new URL(serverUrl);
  const upstream = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set<Socket>();
  let isHanging = false;
  const forward = (from: Socket, to: Socket): void => {
    sockets.add(from);
    from.on('data', (data) => isHanging || to.write(data)).on('error', () => {});
    from.on('close', () => sockets.delete(from) && to.destroy());
  };
  const server = createServer((client) => {
    const target = connect(upstream);
    forward(client, target);
    forward(target, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  url.host = `127.0.0.1:${port}`;
  return {
    url: url.href,
    async stop() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
    connectionCount: () => sockets.size / 2,
    hang: () => void (isHanging = true),
    async resume() {
      isHanging = false;
      if (!server.listening) await once(server.listen(port, '127.0.0.1'), 'listening');
    },
  };
}
