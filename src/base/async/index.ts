export { callAll } from './call-all.ts';
export { KeyedQueue } from './keyed-queue.ts';
export { andThen, attempt, forEachInTurn, isThenable, whenSettled, type MaybePromise } from './maybe-promise.ts';
export { runShutdownSteps } from './shutdown-steps.ts';
