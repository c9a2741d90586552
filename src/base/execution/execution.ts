import { AsyncLocalStorage } from 'node:async_hooks';
import { commonError } from '../errors/index.ts';
import { andThen, attempt, forEachInTurn, whenSettled, type MaybePromise } from '../async/index.ts';

/** The state of one request or command. It is the only place where such state may live. */
interface Scope {
  readonly values: unknown[];
  readonly cleanups: (() => unknown)[];
  /** The slots that `ExecutionSlot.with` has changed for this block alone. */
  readonly overrides: Map<number, unknown> | undefined;
}

const storage = new AsyncLocalStorage<Scope>();
let slotCount = 0;

/** Runs a request or command with fresh slots, then the callbacks of `onExecutionEnd`, the latest first. */
export function runInExecution<T>(action: () => MaybePromise<T>): MaybePromise<T> {
  const scope: Scope = { values: [], cleanups: [], overrides: undefined };
  return storage.run(scope, runAndCleanUp, scope, action);
}

function runAndCleanUp<T>(scope: Scope, action: () => MaybePromise<T>): MaybePromise<T> {
  return whenSettled(
    action,
    (result) => (scope.cleanups.length === 0 ? result : andThen(cleanUp(scope), () => result)),
    (error) => andThen(cleanUp(scope), () => rethrow(error)),
  );
}

function cleanUp({ cleanups }: Scope): MaybePromise<void> {
  const errors: unknown[] = [];
  const done = forEachInTurn(cleanups.splice(0).reverse(), (cleanup) =>
    attempt(cleanup, (error) => errors.push(error)),
  );
  return andThen(done, () => (errors.length > 0 ? rethrow(errors[0]) : undefined));
}

function rethrow(error: unknown): never {
  throw error;
}

export function isInExecution(): boolean {
  return storage.getStore() !== undefined;
}

export function onExecutionEnd(cleanup: () => unknown): void {
  requireScope('A clean-up').cleanups.push(cleanup);
}

function requireScope(what: string): Scope {
  const scope = storage.getStore();
  if (scope) return scope;
  throw commonError('SCOPE_MISSING', `${what} belongs to a request or command, and none is running.`, {
    hint: 'Outside of actions and commands, wrap the work in application.run(() => …).',
  });
}

/** One value for each request or command. Create slots once, at the top of a module. */
export class ExecutionSlot<T> {
  readonly #index = slotCount++;

  /** @param description Starts the error message when the slot is needed outside a scope: "The session". */
  constructor(private readonly description: string) {}

  /** The value, or undefined when none was set or no scope is running. */
  get(): T | undefined {
    const scope = storage.getStore();
    if (scope === undefined) return undefined;
    return (scope.overrides?.has(this.#index) ? scope.overrides.get(this.#index) : scope.values[this.#index]) as T;
  }

  set(value: T | undefined): void {
    const scope = requireScope(this.description);
    if (scope.overrides?.has(this.#index)) scope.overrides.set(this.#index, value);
    else scope.values[this.#index] = value;
  }

  getOrCreate(create: () => T): T {
    let value = this.get();
    if (value === undefined) {
      requireScope(this.description);
      this.set((value = create()));
    }
    return value;
  }

  /** Runs `action` with another value. Work that runs beside it, in the same request too, keeps the old one. */
  with<R>(value: T, action: () => R): R {
    const scope = requireScope(this.description);
    return storage.run({ ...scope, overrides: new Map(scope.overrides).set(this.#index, value) }, action);
  }
}
