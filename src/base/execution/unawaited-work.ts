import { currentExecution, ExecutionSlot, onExecutionEnd } from './execution.ts';

/** A block that waits for the calls that were begun in it. */
interface Block {
  readonly outer: Block | undefined;
}

/** The promise of a call that its caller may take for synchronous. It notices whether anybody asks for its outcome. */
class Call extends Promise<unknown> {
  block: Block | undefined;
  isAwaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- it is a promise
  override then<A = unknown, B = never>(
    onValue?: ((value: unknown) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(onValue, onError);
  }

  watch(onValue: () => void, onError: () => void): void {
    void super.then(onValue, onError);
  }
}

const blocks = new ExecutionSlot<Block>('A call that is not awaited');
const calls = new ExecutionSlot<Set<Call>>('A call that is not awaited');

/** Makes a call that may turn out asynchronous. Unless its caller awaits it, `finishUnawaitedCalls` will. */
export function callUnawaited(action: () => unknown): unknown {
  if (currentExecution()?.hasEnded !== false) return action();
  const result = inOwnBlock(action);
  if (!(result instanceof Promise)) return result;
  const call = new Call((resolve) => resolve(result));
  const unfinished = calls.getOrCreate(() => (onExecutionEnd(finishUnawaitedCalls), new Set()));
  call.block = blocks.get();
  call.watch(
    () => unfinished.delete(call),
    () => call.isAwaited && unfinished.delete(call),
  );
  unfinished.add(call);
  return call;
}

/** For work that the calls around it may be waiting for, and which therefore must not wait for them. */
export function inOwnBlock<T>(work: () => T): T {
  return blocks.with({ outer: blocks.get() }, work);
}

/** Waits for the calls that the running block has left behind, and fails with the first that has failed. */
export function finishUnawaitedCalls(): Promise<void> | undefined {
  const unfinished = calls.get();
  if (!unfinished?.size) return undefined;
  const block = blocks.get();
  const own = [...unfinished].filter((call) => !call.isAwaited && isWithin(call.block, block));
  if (own.length === 0) return undefined;
  for (const call of own) unfinished.delete(call);
  return Promise.allSettled(own).then((outcomes) => {
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return finishUnawaitedCalls();
  });
}

function isWithin(inner: Block | undefined, block: Block | undefined): boolean {
  return inner === block || (inner !== undefined && isWithin(inner.outer, block));
}
