import { isThenable, runShutdownSteps, type MaybePromise } from '../../base/async/index.ts';
import { isInExecution, onExecutionEnd } from '../../base/execution/index.ts';

/** Runs `initializeObject` after that of an object's dependencies, and `shutdownObject` when its scope ends. */
export class Lifecycle {
  /** The unfinished initialisations of the objects that the creation under way has touched. */
  readonly #unfinished: Promise<unknown>[] = [];
  readonly #shutdownSteps: (() => unknown)[] = [];
  /** What has been made for a singleton, and so outlives the request that caused it. */
  readonly #lasting = new WeakSet<object>();
  #isForSingleton = false;

  /** @param report Gets the failures that no caller waits for. */
  constructor(private readonly report: (error: unknown) => void) {}

  /** Taken before an object's dependencies are created, and handed to `initialize` after. */
  get mark(): number {
    return this.#unfinished.length;
  }

  /** Returns a promise if the object or one of its dependencies is still initialising. */
  initialize(instance: object, methodName: string, mark: number): Promise<unknown> | undefined {
    const method = (instance as Record<string, unknown>)[methodName];
    const dependencies = this.#takeUnfinished(mark);
    let result: unknown = dependencies;
    if (typeof method === 'function') {
      result = dependencies ? dependencies.then(() => method.call(instance)) : method.call(instance);
    }
    return isThenable(result) ? this.waitFor(Promise.resolve(result)) : undefined;
  }

  waitFor(initialisation: Promise<unknown>): Promise<unknown> {
    this.#unfinished.push(initialisation);
    return initialisation;
  }

  /** Creates an object and waits until it is initialised. */
  complete<T>(create: () => T): MaybePromise<T> {
    const mark = this.mark;
    try {
      const instance = create();
      return this.#takeUnfinished(mark)?.then(() => instance) ?? instance;
    } finally {
      this.#takeUnfinished(mark)?.catch(this.report);
    }
  }

  /** Creates an object and lets its initialisation go on. */
  detach<T>(create: () => T): T {
    const mark = this.mark;
    try {
      return create();
    } finally {
      this.#takeUnfinished(mark)?.catch(this.report);
    }
  }

  /** Whatever `create` makes lives as long as the application, even when a request caused it to be made. */
  forSingleton<T>(create: () => T): T {
    return this.#createFor(true, create);
  }

  /** Whatever `create` makes ends with the request, even when a singleton caused it to be made. */
  forRequest<T>(create: () => T): T {
    return this.#createFor(false, create);
  }

  /** Whatever `create` makes lives as long as `holder`. */
  forHolder<T>(holder: object, create: () => T): T {
    return this.#lasting.has(holder) ? this.forSingleton(create) : create();
  }

  /** Decides when an object ends, and calls its method then. */
  scheduleShutdown(instance: object, methodName: string): void {
    const endsWithRequest = !this.#isForSingleton && isInExecution();
    if (!endsWithRequest && typeof instance === 'object') this.#lasting.add(instance);
    const method = (instance as Record<string, unknown>)[methodName];
    if (typeof method !== 'function') return;
    const step = (): unknown => method.call(instance);
    if (endsWithRequest) onExecutionEnd(step);
    else this.#shutdownSteps.push(step);
  }

  /** Shuts every object down, dependents before their dependencies, and then throws the first failure. */
  shutdown(): Promise<void> {
    return runShutdownSteps(this.#shutdownSteps);
  }

  #createFor<T>(isForSingleton: boolean, create: () => T): T {
    const before = this.#isForSingleton;
    this.#isForSingleton = isForSingleton;
    try {
      return create();
    } finally {
      this.#isForSingleton = before;
    }
  }

  #takeUnfinished(mark: number): Promise<unknown> | undefined {
    return this.#unfinished.length > mark ? Promise.all(this.#unfinished.splice(mark)) : undefined;
  }
}
