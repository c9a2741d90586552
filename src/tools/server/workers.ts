import cluster, { type Worker } from 'node:cluster';
import { EXIT_FAILURE, type CommandLine } from '../../core/console/index.ts';
import { announce, stopRequest } from './lifetime.ts';
import { closePendingConnectionsOnExit } from './pending-connections.ts';
import type { WorkerReport } from './worker.ts';

// In milliseconds.
const PING_INTERVAL = 1000;
const FIRST_BACK_OFF = 100;
const LONGEST_BACK_OFF = 10_000;
/** A worker that has listened for this long is replaced at once. */
const STABLE_UPTIME = 10_000;

/** The primary process, which boots no application. Gives the exit code once it was told to stop and all have ended. */
export function runWorkers(count: number, cli: CommandLine): Promise<number> {
  return new Promise((finish) => new Primary(count, cli, finish).start());
}

class Primary {
  /** With the time at which each began to listen. */
  readonly #workers = new Map<Worker, number | undefined>();
  readonly #replacements = new Set<NodeJS.Timeout>();
  #state: 'trying' | 'starting' | 'running' | 'stopping' = 'trying';
  #exitCode = 0;

  constructor(
    private readonly count: number,
    private readonly cli: CommandLine,
    private readonly finish: (exitCode: number) => void,
  ) {}

  /** One worker goes first, so that a fault of the application is reported once, and the others find warm caches. */
  start(): void {
    void stopRequest().then(() => this.#stop());
    this.#fork(0);
  }

  #stop(): void {
    this.#state = 'stopping';
    this.#replacements.forEach(clearTimeout);
    for (const worker of this.#workers.keys()) worker.process.kill('SIGTERM');
    if (this.#workers.size === 0) this.finish(this.#exitCode);
  }

  /** @param backOff How long it was held back, because those before it ended early. */
  #fork(backOff: number): void {
    const worker = cluster.fork();
    this.#workers.set(worker, undefined);
    closePendingConnectionsOnExit(worker);
    worker.on('message', (message: Partial<WorkerReport> | null) => {
      if (message?.kind === 'millrace:listening') this.#welcome(worker, message as WorkerReport);
    });
    worker.once('exit', (code, signal) => this.#bury(worker, code, signal, backOff));
    // Without a pid it could not be started. Any other error is a message to a worker whose exit follows.
    worker.on('error', (error) => worker.process.pid ?? this.#bury(worker, null, error.message, backOff));
  }

  #welcome(worker: Worker, report: WorkerReport): void {
    this.#workers.set(worker, performance.now());
    if (report.timeout > 0) this.#watch(worker, report.timeout);
    if (this.#state === 'trying') {
      this.#state = 'starting';
      for (const warning of report.warnings) this.#warn(warning);
      for (let forked = 1; forked < this.count; forked++) this.#fork(0);
    }
    const listening = [...this.#workers.values()].filter((since) => since !== undefined);
    if (this.#state !== 'starting' || listening.length < this.count) return;
    this.#state = 'running';
    announce(this.cli, report.context, report.url);
  }

  /** No timer in a worker can end an action that never yields. Pings are counted, so a suspended machine kills nobody. */
  #watch(worker: Worker, timeout: number): void {
    let unanswered = 0;
    const timer = setInterval(() => {
      if (unanswered++ * PING_INTERVAL <= timeout) return void worker.send('millrace:ping', () => {});
      clearInterval(timer);
      this.#warn(`The worker ${worker.process.pid} has been blocked for more than ${timeout / 1000} seconds.`);
      worker.process.kill('SIGKILL');
    }, PING_INTERVAL);
    worker.on('message', () => (unanswered = 0)).once('exit', () => clearInterval(timer));
  }

  #bury(worker: Worker, code: number | null, cause: string | null, lastBackOff: number): void {
    const listeningSince = this.#workers.get(worker);
    if (!this.#workers.delete(worker)) return;
    const ending = `The worker ${worker.process.pid} ended with ${cause ?? `the exit code ${code}`}.`;
    if (this.#state === 'trying') {
      // With an exit code, it has said why.
      if (cause) this.#warn(ending);
      return this.finish(code || EXIT_FAILURE);
    }
    if (this.#state === 'stopping') {
      if (code !== 0 && listeningSince !== undefined) this.#exitCode = EXIT_FAILURE;
      if (this.#workers.size === 0) this.finish(this.#exitCode);
      return;
    }
    const wasStable = listeningSince !== undefined && performance.now() - listeningSince >= STABLE_UPTIME;
    const backOff = wasStable ? 0 : Math.min(Math.max(2 * lastBackOff, FIRST_BACK_OFF), LONGEST_BACK_OFF);
    this.#warn(`${ending} Another starts ${backOff ? `in ${backOff / 1000} seconds` : 'now'}.`);
    const timer = setTimeout(() => {
      this.#replacements.delete(timer);
      this.#fork(backOff);
    }, backOff);
    this.#replacements.add(timer);
  }

  #warn(text: string): void {
    const { output } = this.cli;
    output.errorLine(output.style('yellow', text, output.stderr));
  }
}
