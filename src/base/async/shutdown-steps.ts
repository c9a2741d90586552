import { callAll } from './call-all.ts';

/** Empties the list by running every step, the latest first, and then throws the first failure. */
export function runShutdownSteps(steps: (() => unknown)[]): Promise<void> {
  return callAll(popAll(steps));
}

function* popAll<T>(stack: T[]): Generator<T> {
  while (stack.length > 0) yield stack.pop()!;
}
