import type { Worker } from 'node:cluster';

interface ClusterMessage {
  readonly act?: string;
  readonly seq?: number;
  readonly ack?: number;
}

interface Handle {
  close(): void;
}

/**
 * node:cluster keeps a connection open until its worker confirms it, which a worker that dies never does, and the
 * client would wait for ever. No event tells of the hand-over, so this watches the messages that carry it.
 */
export function closePendingConnectionsOnExit({ process: child }: Worker): void {
  const pending = new Map<number | undefined, Handle>();
  const send = child.send.bind(child) as (...parameters: unknown[]) => boolean;
  child.send = (message: unknown, handle: unknown, ...others: unknown[]): boolean => {
    const { act, seq } = message as ClusterMessage;
    if (act === 'newconn') pending.set(seq, handle as Handle);
    return send(message, handle, ...others);
  };
  child.on('internalMessage', ({ ack }: ClusterMessage) => pending.delete(ack));
  // A confirmation that is still in the pipe may send its connection on to another worker, so it is read first.
  child.once('exit', () => setImmediate(() => pending.forEach((handle) => handle.close())));
}
