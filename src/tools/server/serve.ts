import cluster from 'node:cluster';
import type { Kernel } from '../../core/kernel/kernel.ts';
import { httpServer } from '../../http/server/services.ts';
import { logger } from '../../core/log/services.ts';
import type { ListenOptions } from '../../http/server/listening.ts';
import type { CommandLine } from '../../core/console/command-line.ts';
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
