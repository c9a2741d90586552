import type { Server } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { closeUnlessUsed } from './listening.ts';

// In milliseconds.
/** A request may be on its way over a connection that looks idle. It gets this long to arrive. */
const IDLE_GRACE = 100;
/** Without a new connection for this long, none is waiting. */
const LULL = 50;
const LONGEST_WAIT_FOR_LULL = 1000;

/** Stops listening, lets the requests in flight finish, and cuts off what is left after the timeout. */
export async function drain(server: Server, sockets: ReadonlySet<Socket>, timeout: number): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), timeout);
  if (server.listening) await stopListening(server, Math.min(timeout / 2, LONGEST_WAIT_FOR_LULL));
  // A busy process runs its timers before it reads what has arrived.
  const sweeper = setInterval(() => setImmediate(() => server.closeIdleConnections()), IDLE_GRACE);
  sockets.forEach(closeUnlessUsed);
  for (const socket of sockets) await new Promise((resolve) => socket.once('close', resolve));
  clearInterval(sweeper);
  clearTimeout(deadline);
  server.close();
}

/**
 * The system resets the connections that it has completed and the process has not accepted, so they are fetched first.
 * New requests wait meanwhile, since each client that got its answer would connect again.
 */
async function stopListening(server: Server, longestWait: number): Promise<void> {
  const handlers = server.listeners('request') as ((...parameters: unknown[]) => void)[];
  const held: unknown[][] = [];
  server.removeAllListeners('request').on('request', (...parameters) => held.push(parameters));
  let hasAccepted = true;
  server.on('connection', () => (hasAccepted = true));
  for (const end = performance.now() + longestWait; hasAccepted && performance.now() < end;) {
    hasAccepted = false;
    await sleep(LULL);
    await nextTurn();
  }
  // The close() of node:http would drop idle connections at once; that of node:net only stops listening.
  NetServer.prototype.close.call(server);
  server.removeAllListeners('request');
  for (const handler of handlers) server.on('request', handler);
  for (const parameters of held) server.emit('request', ...parameters);
}
