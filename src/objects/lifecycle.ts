import { isThenable, type MaybePromise } from '../common/maybe-promise.ts';
import { isInScope, onScopeEnd } from '../common/scope.ts';

/** Runs `initializeObject` after that of an object's dependencies, and `shutdownObject` when its scope ends. */
export class Lifecycle {
  /** The unfinished initialisations of the objects that the creation under way has touched. */
  readonly #unfinished: Promise<unknown>[] = [];
  readonly #shutdownSteps: (() => unknown)[] = [];
  #singletonDepth = 0;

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
    this.#singletonDepth++;
    try {
      return create();
    } finally {
      this.#singletonDepth--;
    }
  }

  scheduleShutdown(instance: object, methodName: string, endsWithRequest: boolean): void {
    const method = (instance as Record<string, unknown>)[methodName];
    if (typeof method !== 'function') return;
    const step = (): unknown => method.call(instance);
    if (endsWithRequest || (this.#singletonDepth === 0 && isInScope())) onScopeEnd(step);
    else this.#shutdownSteps.push(step);
  }

  /** Shuts every object down, dependents before their dependencies, and then throws the first failure. */
  async shutdown(): Promise<void> {
    const failures: unknown[] = [];
    for (let step = this.#shutdownSteps.pop(); step; step = this.#shutdownSteps.pop()) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  #takeUnfinished(mark: number): Promise<unknown> | undefined {
    return this.#unfinished.length > mark ? Promise.all(this.#unfinished.splice(mark)) : undefined;
  }
}
