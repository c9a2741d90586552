import type { MaybePromise } from '../base/async/index.ts';
import { runInExecution } from '../base/execution/index.ts';
import type { Kernel } from '../core/kernel/index.ts';
import { persistenceManager } from '../data/persistence/index.ts';

/** Runs work outside of a request, in a scope of its own, and writes its changes unless it throws. */
export async function runUnitOfWork<T>(kernel: Kernel, work: () => MaybePromise<T>): Promise<T> {
  return runInExecution(async () => {
    const result = await work();
    await persistenceManager(kernel).persistAll();
    return result;
  });
}
