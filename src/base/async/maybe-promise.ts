/** Hot paths return this, so that a request that waits for nothing allocates no promise. */
export type MaybePromise<T> = T | Promise<T>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}

/** Calls `next` with the value: at once if it is there, else when it arrives. */
export function andThen<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isThenable(value) ? (Promise.resolve(value).then(next) as Promise<R>) : next(value);
}

/** Runs `action`, and hands what it throws or rejects with to `recover`. */
export function attempt<T>(
  action: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  let result: MaybePromise<T>;
  try {
    result = action();
  } catch (error) {
    return recover(error);
  }
  return isThenable(result) ? Promise.resolve(result).catch(recover) : result;
}

/** `attempt` and `andThen` for the price of one promise. What `next` throws does not go to `recover`. */
export function whenSettled<T, R>(
  action: () => MaybePromise<T>,
  next: (value: T) => MaybePromise<R>,
  recover: (error: unknown) => MaybePromise<R>,
): MaybePromise<R> {
  let result: MaybePromise<T>;
  try {
    result = action();
  } catch (error) {
    return recover(error);
  }
  return isThenable(result) ? (Promise.resolve(result).then(next, recover) as Promise<R>) : next(result);
}

/** Visits the items one after another, and waits only where `visit` gives a promise. */
export function forEachInTurn<T>(items: readonly T[], visit: (item: T) => unknown, from = 0): MaybePromise<void> {
  for (let index = from; index < items.length; index++) {
    const result = visit(items[index]!);
    if (isThenable(result)) return Promise.resolve(result).then(() => forEachInTurn(items, visit, index + 1));
  }
}
