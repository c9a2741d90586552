import type { MaybePromise } from '../common/maybe-promise.ts';
import { runInScope } from '../common/scope.ts';
import type { Kernel } from './kernel.ts';
import { persistenceManager } from './wiring/persistence.ts';

/** Runs work outside of a request, in a scope of its own, and writes its changes unless it throws. */
export async function runUnitOfWork<T>(kernel: Kernel, work: () => MaybePromise<T>): Promise<T> {
  return runInScope(async () => {
    const result = await work();
    await persistenceManager(kernel).persistAll();
    return result;
  });
}
