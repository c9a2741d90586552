import type { MaybePromise } from '../base/async/index.ts';
import { service, type Kernel } from '../core/kernel/index.ts';
import { logger } from '../core/log/index.ts';
import { startObjects } from '../core/objects/index.ts';
import { httpSettings } from '../http/index.ts';
import { persistenceManager } from '../data/persistence/index.ts';
import { Runs } from './runs.ts';

const runs = service(
  (kernel) =>
    new Runs({
      owner: kernel,
      persistence: persistenceManager(kernel),
      logger: logger(kernel),
      shutdownTimeout: () => httpSettings(kernel).duration('server.shutdownTimeout'),
    }),
);

/** Runs work outside of a request, in an execution of its own, and writes its changes unless it throws. */
export function runUnitOfWork<T>(kernel: Kernel, work: () => MaybePromise<T>): Promise<T> {
  return runs(kernel).run(work);
}

/**
 * A shutdown waits for runs twice: before it shuts down the singletons that they use, and again after it, because
 * a timer goes on starting runs until its `shutdownObject` stops it.
 */
export async function startApplication(kernel: Kernel): Promise<void> {
  const finishRuns = (): Promise<void> => runs(kernel).finish();
  kernel.onShutdown(finishRuns);
  await startObjects(kernel);
  kernel.onShutdown(finishRuns);
}
