import cluster from 'node:cluster';
import type { Kernel } from '../../core/kernel/index.ts';
import { logger } from '../../core/log/index.ts';
import type { CommandLine } from '../../core/console/index.ts';
import { httpServer, type ListenOptions } from '../../http/index.ts';
import { announce, stopRequest } from './lifetime.ts';

/** Serves until SIGTERM or SIGINT. The kernel's shutdown then lets the requests in flight finish. */
export async function serve(cli: CommandLine, address: ListenOptions): Promise<void> {
  const kernel = await cli.boot();
  const stopped = stopRequest();
  const { url } = await httpServer(kernel).listen(address);
  surviveStrayErrors(kernel);
  if (cluster.isWorker) (await import('./worker.ts')).reportToPrimary(kernel, url);
  else announce(cli, kernel.context, url);
  await stopped;
}

/** What one action forgot to await must not end everybody's requests. */
export function surviveStrayErrors(kernel: Kernel): void {
  const log = (message: string) => (error: unknown) => logger(kernel).error(message, { error });
  process.on('unhandledRejection', log('A promise that nobody waited for has failed'));
  process.on('uncaughtException', log('An error was thrown outside of any request'));
}
