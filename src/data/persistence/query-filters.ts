import { forEachInTurn, isThenable, type MaybePromise } from '../../base/async/index.ts';
import { isInExecution, ExecutionSlot } from '../../base/execution/index.ts';
import type { Constraint } from './constraint.ts';
import type { EntityModel, EntityType } from './model/entity-model.ts';

/** Hides entities from queries, counts, lookups by identifier and relations. */
export interface QueryFilter {
  /** Called before each read of a request or command, to load what `constraintFor` needs. What it reads itself is not filtered. */
  prepare?(): MaybePromise<void>;
  /** What entities of exactly this class must meet to be seen. Its own paths see everything. */
  constraintFor(type: EntityType): Constraint | undefined;
  /** @internal Whether it is off for the caller alone, so that what is loaded now may be read under it later. */
  isLifted?(): boolean;
}

export class QueryFilters {
  /** Runs when filters have loaded something for their own use. */
  afterPreparing: (() => MaybePromise<void>) | undefined;
  readonly #filters: QueryFilter[] = [];
  readonly #isSuspended = new ExecutionSlot<'for a block' | 'to prepare'>('Suspending query filters');

  get #areActive(): boolean {
    return this.#filters.length > 0 && !this.#isSuspended.get();
  }

  get isEmpty(): boolean {
    return this.#filters.length === 0;
  }

  /** Whether the caller sees more than other parts of the same execution may. */
  get areLifted(): boolean {
    return this.#isSuspended.get() !== undefined || this.#filters.some((filter) => filter.isLifted?.());
  }

  get arePreparing(): boolean {
    return this.#isSuspended.get() === 'to prepare';
  }

  add(filter: QueryFilter): void {
    this.#filters.push(filter);
  }

  /** Outside of a request or command, nothing can be suspended. */
  suspendedFor<T>(block: () => T): T {
    return this.#areActive && isInExecution() ? this.#isSuspended.with('for a block', block) : block();
  }

  prepare(): MaybePromise<void> {
    if (!this.#areActive || !isInExecution()) return;
    return this.prepareWith(() => forEachInTurn(this.#filters, (filter) => filter.prepare?.()));
  }

  /** Runs a step that loads what a policy goes by. It sees everything, and leaves nothing of that behind. */
  prepareWith(step: () => MaybePromise<void>): MaybePromise<void> {
    const preparing = this.#areActive && isInExecution() ? this.#isSuspended.with('to prepare', step) : step();
    return isThenable(preparing) ? Promise.resolve(preparing).then(this.afterPreparing) : undefined;
  }

  constraintFor(model: EntityModel): Constraint | undefined {
    if (!this.#areActive) return undefined;
    const constraints = this.#filters.flatMap((filter) => filter.constraintFor(model) ?? []);
    return constraints.length > 0 ? { kind: 'and', constraints } : undefined;
  }

  /** Whether any entity of the class or its subclasses may be hidden. */
  restrict(model: EntityModel): boolean {
    return this.#areActive && model.concreteModels.some((concrete) => this.constraintFor(concrete));
  }
}
