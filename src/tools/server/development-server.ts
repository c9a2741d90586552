import { createServer } from 'node:net';
import { messageOf } from '../../base/errors/index.ts';
import { Kernel } from '../../core/kernel/index.ts';
import type { CommandLine } from '../../core/console/index.ts';
import { listenOn, type ListenOptions } from '../../http/index.ts';
import { announce, stopRequest } from './lifetime.ts';
import { SourceWatcher } from './source-watcher.ts';
import { Supervisor } from './supervisor.ts';

/** Holds the port, and hands each connection to an application that restarts whenever its source changes. */
export async function serveWhileWatching(cli: CommandLine, address: ListenOptions): Promise<void> {
  const { rootPath, context } = new Kernel(cli.applicationOptions);
  const supervisor = new Supervisor(cli);
  const server = createServer({ pauseOnConnect: true, noDelay: true }, (socket) =>
    supervisor.accept(socket.on('error', () => socket.destroy())),
  );
  const { url } = await listenOn(server, address);
  const stopped = stopRequest();
  const watcher = new SourceWatcher(
    rootPath,
    (file) => supervisor.restart(`${cli.placeOf({ file })} has changed.`),
    (error) => cli.output.errorLine(`Some changes may go unnoticed: ${messageOf(error)}`),
  );
  await watcher.ready();
  supervisor.start();
  announce(cli, context, url);
  await stopped;
  server.close();
  await watcher.close();
  await supervisor.stop();
}
