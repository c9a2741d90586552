import type { MaybePromise } from '../base/async/index.ts';
import { currentExecution, Execution, runInExecution } from '../base/execution/index.ts';
import type { Logger } from '../core/log/index.ts';
import type { PersistenceManager } from '../data/persistence/index.ts';

export interface RunsOptions {
  readonly owner: object;
  readonly persistence: PersistenceManager;
  readonly logger: Logger;
  /** How many milliseconds a shutdown waits. */
  readonly shutdownTimeout: () => number;
}

/** The executions of an application that answer no request: commands, and calls of `application.run`. */
export class Runs {
  readonly #inFlight = new Set<Execution>();

  constructor(private readonly options: RunsOptions) {}

  /** Runs work in an execution of its own, and writes its changes unless it throws. */
  async run<T>(work: () => MaybePromise<T>): Promise<T> {
    const execution = new Execution(this.options.owner);
    this.#inFlight.add(execution);
    execution.afterEnd(() => this.#inFlight.delete(execution));
    return runInExecution(() => this.#commitAfter(work), execution);
  }

  /** Waits for the runs that have begun so far, and gives up on those that outlast the timeout. */
  async finish(): Promise<void> {
    // A run that shuts the application down would wait for itself.
    const awaited = [...this.#inFlight].filter((execution) => execution !== currentExecution());
    if (awaited.length === 0) return;
    const endings = awaited.map((execution) => new Promise<void>((resolve) => execution.afterEnd(resolve)));
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise((resolve) => (timer = setTimeout(resolve, this.options.shutdownTimeout())));
    await Promise.race([Promise.all(endings), timeout]);
    clearTimeout(timer);
    for (const execution of awaited) if (!execution.hasEnded) this.#abandon(execution);
  }

  async #commitAfter<T>(work: () => MaybePromise<T>): Promise<T> {
    const { persistence } = this.options;
    try {
      persistence.expectCommit();
      const result = await work();
      await persistence.persistAll();
      persistence.endCommitting();
      return result;
    } catch (error) {
      // So that neither a clean-up nor a stray timer can write the changes by accident.
      persistence.abandon();
      throw error;
    }
  }

  #abandon(execution: Execution): void {
    const reason = 'A run was cut off, because it outlasted Neos.Flow.http.server.shutdownTimeout.';
    this.#inFlight.delete(execution);
    this.options.logger.error(reason, { requestId: execution.id });
    execution.timeOut(new Error(reason));
  }
}
