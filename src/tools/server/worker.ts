import type { Kernel } from '../../core/kernel/index.ts';
import { httpSettings } from '../../http/index.ts';
import { sharingOfStores, type StoreSharing } from '../../application/index.ts';

/** What a worker tells the primary once it listens. */
export interface WorkerReport {
  readonly kind: 'millrace:listening';
  readonly url: string;
  readonly context: string;
  /** The milliseconds for which its event loop may be blocked, 0 for ever. */
  readonly timeout: number;
  readonly warnings: readonly string[];
}

/** From now on the worker sends back what the primary sends, which shows that its event loop turns. */
export function reportToPrimary(kernel: Kernel, url: string): void {
  // A primary that has gone takes its workers along, so a message that fails needs no handling.
  const send = (message: unknown): void => void process.send!(message, () => {});
  process.on('message', send);
  const unshared = kernel.isProduction ? sharingOfStores(kernel).filter(({ sharing }) => sharing === 'process') : [];
  const timeout = httpSettings(kernel).duration('timeout');
  const warnings = unshared.map(warningAbout);
  send({ kind: 'millrace:listening', url, context: kernel.context, timeout, warnings } satisfies WorkerReport);
}

function warningAbout({ kind, name }: StoreSharing): string {
  if (kind === 'database') {
    return 'The workers cannot share a database in memory. Give Neos.Flow.persistence.backendOptions a path or a URL.';
  }
  if (kind === 'resources') {
    return `The workers cannot share the storage of the collection ${name}, so each finds only the files that it stored.`;
  }
  const effect = kind === 'sessions' ? 'visitors will lose their sessions' : 'a change or flush reaches only one';
  return `The workers cannot share the cache ${name}, so ${effect}. In Caches.yaml, keep it in files, the database or Redis.`;
}
