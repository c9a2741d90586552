import type { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { cliError, type CommandLine } from '../../core/console/index.ts';
import { closeUnlessUsed } from '../../http/index.ts';
import { ApplicationProcess } from './application-process.ts';
import { bootFailureOf, failureServer, type BootFailure } from './boot-failure.ts';

/** An editor or `git checkout` writes in several steps, which should cost one restart. */
const SETTLING_MILLISECONDS = 60;
/** How long a new process waits for the old one to let go of its ports and files. */
const HANDOVER_MILLISECONDS = 300;
const DRAIN_MILLISECONDS = 10_000;
/** A fault may lie outside the watched files, as a database that is down does, so a later request tries again. */
const RETRY_MILLISECONDS = 2000;

type Serve = (socket: Socket) => void;

/** Keeps an application running in a child process. Connections wait while it restarts, so none gets stale code. */
export class Supervisor {
  #current: ApplicationProcess | undefined;
  /** It has loaded the framework already, which takes longer than the application does. */
  #spare: ApplicationProcess | undefined;
  #serve: Serve | undefined;
  #failure: { readonly text: string; readonly time: number } | undefined;
  #restartTimer: NodeJS.Timeout | undefined;
  #generation = 0;
  #cause: string | undefined;
  readonly #waiting: Socket[] = [];
  /** The connections that were given to the page of the failure. */
  readonly #refused: Socket[] = [];
  readonly #stopping = new Set<Promise<void>>();

  constructor(private readonly cli: CommandLine) {}

  start(): void {
    const child = (this.#current = this.#spare ?? new ApplicationProcess());
    this.#spare = undefined;
    child.boot(this.cli.applicationOptions, {
      onReady: () => {
        if (this.#cause ?? this.#failure) this.cli.output.line(`Restarted${this.#cause ? `: ${this.#cause}` : '.'}`);
        this.#failure = undefined;
        this.#open((socket) => child.serve(socket));
      },
      onFailure: (failure) => this.#fail(failure),
      onCrash: (reason) => {
        const hint = 'The terminal may show why. The next change or request starts it again.';
        const error = cliError('APPLICATION_ENDED', `The application's process has ended with ${reason}.`, { hint });
        this.#fail(bootFailureOf(error, this.cli));
      },
    });
  }

  /** @param cause Such as `Settings.yaml has changed`. */
  restart(cause?: string): void {
    this.#retire();
    this.#cause = cause;
    const generation = this.#generation;
    this.#restartTimer = setTimeout(async () => {
      await Promise.race([Promise.all(this.#stopping), delay(HANDOVER_MILLISECONDS)]);
      if (generation === this.#generation) this.start();
    }, SETTLING_MILLISECONDS);
  }

  accept(socket: Socket): void {
    if (this.#serve && this.#failure && performance.now() - this.#failure.time > RETRY_MILLISECONDS) this.restart();
    if (this.#serve) this.#serve(socket);
    else this.#waiting.push(socket);
  }

  async stop(): Promise<void> {
    this.#retire();
    for (const socket of this.#waiting.splice(0)) socket.destroy();
    await Promise.all([...this.#stopping, this.#spare?.stop(0)]);
  }

  #fail(failure: BootFailure): void {
    if (this.#cause ?? failure.terminal !== this.#failure?.text) this.cli.output.errorLine(failure.terminal);
    this.#retire();
    this.#failure = { text: failure.terminal, time: performance.now() };
    const server = failureServer(failure);
    this.#open((socket) => {
      server.emit('connection', socket);
      this.#refused.push(socket.resume());
    });
  }

  #open(serve: Serve): void {
    this.#serve = serve;
    this.#cause = undefined;
    for (const socket of this.#waiting.splice(0)) serve(socket);
    this.#spare ??= new ApplicationProcess();
  }

  #retire(): void {
    this.#generation++;
    clearTimeout(this.#restartTimer);
    // One that a browser uses later would show a fault that has been mended.
    this.#refused.splice(0).forEach(closeUnlessUsed);
    const stopped = this.#current?.stop(DRAIN_MILLISECONDS).finally(() => this.#stopping.delete(stopped!));
    if (stopped) this.#stopping.add(stopped);
    this.#current = this.#serve = undefined;
  }
}
