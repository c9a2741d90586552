import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { commonError } from '../errors/index.ts';
import { andThen, attempt, forEachInTurn, whenSettled, type MaybePromise } from '../async/index.ts';

/** One request, command or `application.run()`. The features keep their part of it in an `ExecutionSlot`. */
export class Execution {
  /** The work may still go on, but it has been reported as failed. */
  hasTimedOut = false;
  #id: string | undefined;
  #abortion: AbortController | undefined;
  #cleanups: (() => unknown)[] | undefined;
  #observers: (() => void)[] | undefined;
  #hasEnded = false;

  /** @param owner The kernel of the application that it belongs to. */
  constructor(readonly owner?: object) {}

  /** Names it in the log. */
  get id(): string {
    return (this.#id ??= randomUUID());
  }

  /** Aborted when nobody waits for the work any more. */
  get signal(): AbortSignal {
    return (this.#abortion ??= new AbortController()).signal;
  }

  /** Where the application was reached, if it was. */
  get baseUri(): string | undefined {
    return undefined;
  }

  /** Timers and promises that it left behind still see its slots, but nothing is written for them. */
  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  abort(reason: unknown): void {
    (this.#abortion ??= new AbortController()).abort(reason);
  }

  timeOut(reason: unknown): void {
    this.hasTimedOut = true;
    this.abort(reason);
  }

  /** Clean-ups are still part of the execution. They run in turn, the latest first. */
  onEnd(cleanup: () => unknown): void {
    if (!this.#hasEnded) (this.#cleanups ??= []).push(cleanup);
  }

  /** Calls back after the last clean-up, or in the next turn of the event loop if that is past. */
  afterEnd(observer: () => void): void {
    if (this.#hasEnded) setImmediate(observer);
    else (this.#observers ??= []).push(observer);
  }

  /** Runs every clean-up, and then throws the first failure. */
  end(): Promise<void> | undefined {
    if (this.#cleanups === undefined) return void this.#close();
    const errors: unknown[] = [];
    return andThen(this.#cleanUp(errors), () => {
      this.#close();
      if (errors.length > 0) throw errors[0];
    }) as Promise<void> | undefined;
  }

  /** A clean-up may create something that needs one too. */
  #cleanUp(errors: unknown[]): MaybePromise<void> {
    const cleanups = this.#cleanups?.splice(0).reverse() ?? [];
    if (cleanups.length === 0) return undefined;
    const cleaning = forEachInTurn(cleanups, (cleanup) => attempt(cleanup, (error) => errors.push(error)));
    return andThen(cleaning, () => this.#cleanUp(errors));
  }

  #close(): void {
    const observers = this.#observers;
    this.#hasEnded = true;
    this.#cleanups = this.#observers = undefined;
    observers?.forEach((observer) => observer());
  }
}

/** What one chain of calls sees of its execution. */
interface Frame {
  readonly execution: Execution;
  readonly values: unknown[];
  /** The slots that `ExecutionSlot.with` has changed for this block alone. */
  readonly overrides: Map<number, unknown> | undefined;
}

const storage = new AsyncLocalStorage<Frame>();
let slotCount = 0;

/** Runs `action` with empty slots, whatever execution its caller is in, and then ends the execution. */
export function runInExecution<T>(action: () => MaybePromise<T>, execution = new Execution()): MaybePromise<T> {
  return storage.run({ execution, values: [], overrides: undefined }, runAndEnd, execution, action);
}

function runAndEnd<T>(execution: Execution, action: () => MaybePromise<T>): MaybePromise<T> {
  return whenSettled(
    action,
    (result) => execution.end()?.then(() => result) ?? result,
    (error) => andThen(execution.end(), () => rethrow(error)),
  );
}

function rethrow(error: unknown): never {
  throw error;
}

/** The execution that the caller belongs to. It may have ended. */
export function currentExecution(): Execution | undefined {
  return storage.getStore()?.execution;
}

export function isInExecution(): boolean {
  return storage.getStore() !== undefined;
}

export function onExecutionEnd(cleanup: () => unknown): void {
  requireFrame('A clean-up').execution.onEnd(cleanup);
}

function requireFrame(what: string): Frame {
  const frame = storage.getStore();
  if (frame) return frame;
  throw commonError('SCOPE_MISSING', `${what} belongs to a request or command, and none is running.`, {
    hint: 'Outside of actions and commands, inject Application and wrap the work in application.run(() => …).',
  });
}

/** One value for each execution. A slot of a service is also one for each application. */
export class ExecutionSlot<T> {
  readonly #index = slotCount++;

  /** @param description Starts the error message when the slot is needed outside an execution: "The session". */
  constructor(private readonly description: string) {}

  /** The value, or undefined when none was set or there is no execution. */
  get(): T | undefined {
    const frame = storage.getStore();
    if (frame === undefined) return undefined;
    return (frame.overrides?.has(this.#index) ? frame.overrides.get(this.#index) : frame.values[this.#index]) as T;
  }

  set(value: T | undefined): void {
    const frame = requireFrame(this.description);
    if (frame.overrides?.has(this.#index)) frame.overrides.set(this.#index, value);
    else frame.values[this.#index] = value;
  }

  getOrCreate(create: () => T): T {
    let value = this.get();
    if (value === undefined) {
      requireFrame(this.description);
      this.set((value = create()));
    }
    return value;
  }

  /** Runs `action` with another value. Work that runs beside it, in the same request too, keeps the old one. */
  with<R>(value: T, action: () => R): R {
    const frame = requireFrame(this.description);
    return storage.run({ ...frame, overrides: new Map(frame.overrides).set(this.#index, value) }, action);
  }
}
