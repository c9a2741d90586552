import { currentExecution, ExecutionSlot, isInExecution, type Execution } from '../../base/execution/index.ts';
import { givesArrays, type Form } from './driver.ts';

const CHANGES_ROWS = /^(?!\s*(?:SELECT|DECLARE)\b)[^]*?\b(?:INSERT|UPDATE|DELETE|REPLACE|MERGE|TRUNCATE|CALL)\b/i;

const isExempt = new ExecutionSlot<boolean>('A write');
/** One listener serves them all, since a signal warns of more than ten. */
const interruptions = new WeakMap<Execution, Set<(reason: unknown) => void>>();

/**
 * The execution whose timeout forbids a commit. It throws once that has come, because whoever was told of a failure
 * may try again, and the work would then be done twice.
 */
export function requireTimeToCommit(): Execution | undefined {
  const execution = isExempt.get() ? undefined : currentExecution();
  if (execution?.hasTimedOut) throw execution.signal.reason;
  return execution;
}

/** The same for one statement. Reading is always allowed. */
export function requireTimeToRun(form: Form, sql: string): Execution | undefined {
  return givesArrays(form) || form === 'script' || !CHANGES_ROWS.test(sql) ? undefined : requireTimeToCommit();
}

/** Gives a function that stops listening. A client that leaves interrupts nothing. */
export function onTimeOut(execution: Execution, interrupt: (reason: unknown) => void): () => void {
  const listeners = interruptions.get(execution) ?? new Set();
  if (!interruptions.has(execution)) {
    const { signal } = execution;
    signal.addEventListener('abort', () => execution.hasTimedOut && listeners.forEach((each) => each(signal.reason)));
    interruptions.set(execution, listeners);
  }
  listeners.add(interrupt);
  return () => void listeners.delete(interrupt);
}

/** For writes that are not the execution's result, or that complete a commit which has happened. */
export function despiteTimeout<T>(work: () => T): T {
  return isInExecution() ? isExempt.with(true, work) : work();
}
