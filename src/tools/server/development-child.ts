// One life of the application in Development. It loads the framework at once, and the application when it is told to.
import type { Socket } from 'node:net';
import '../../core/reflection/source/index.ts';
import { CommandLine, Output, reportFailure } from '../../core/console/index.ts';
import { developers, httpServer } from '../../http/index.ts';
import { modules } from '../../application/index.ts';
import type { ChildMessage, ParentMessage } from './application-process.ts';
import { bootFailureOf } from './boot-failure.ts';
import { surviveStrayErrors } from './serve.ts';

let cli: CommandLine | undefined;
let accept: ((socket: Socket) => void) | undefined;

const tell = (message: ChildMessage): unknown => process.connected && process.send!(message);

async function boot(commandLine: CommandLine): Promise<void> {
  try {
    const kernel = await commandLine.boot();
    accept = httpServer(kernel).createAcceptor();
    surviveStrayErrors(kernel);
    tell({ kind: 'ready' });
  } catch (error) {
    // The fault may lie in the very settings that list them.
    const listed = await commandLine
      .kernel()
      .then(developers)
      .catch(() => undefined);
    tell({ kind: 'failed', failure: bootFailureOf(error, commandLine, listed) });
  }
}

async function stop(): Promise<void> {
  await cli?.shutdown().catch((error: unknown) => reportFailure(error, cli!));
  process.exit();
}

// A terminal signals the whole group. The parent decides when this process ends, and says so by disconnecting.
process.on('SIGINT', () => {}).on('SIGTERM', () => {});
process.on('disconnect', () => void stop());
process.on('message', (message: ParentMessage, socket) => {
  if (message.kind === 'connection') return socket && accept?.(socket as Socket);
  const output = new Output(process.stdout, process.stderr, process.env);
  cli = new CommandLine({
    loadModules: async () => modules,
    output,
    input: () => process.stdin,
    workingPath: process.cwd(),
    application: message.options,
  });
  return boot(cli);
});
if (process.connected) tell({ kind: 'loaded' });
else await stop();
