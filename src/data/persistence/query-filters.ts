import { forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import { isInExecution, ExecutionSlot } from '../../base/execution/index.ts';
import type { Constraint } from './constraint.ts';
import type { EntityModel, EntityType } from './model/entity-model.ts';

/** Hides entities from queries, counts, lookups by identifier and relations. */
export interface QueryFilter {
  /** Called before each read of a request or command, to load what `constraintFor` needs. What it reads itself is not filtered. */
  prepare?(): MaybePromise<void>;
  /** What entities of exactly this class must meet to be seen. Its own paths see everything. */
  constraintFor(type: EntityType): Constraint | undefined;
}

export class QueryFilters {
  readonly #filters: QueryFilter[] = [];
  readonly #isSuspended = new ExecutionSlot<boolean>('Suspending query filters');

  get #areActive(): boolean {
    return this.#filters.length > 0 && !this.#isSuspended.get();
  }

  get isEmpty(): boolean {
    return this.#filters.length === 0;
  }

  add(filter: QueryFilter): void {
    this.#filters.push(filter);
  }

  /** Outside of a request or command, nothing can be suspended. */
  suspendedFor<T>(block: () => T): T {
    return this.#areActive && isInExecution() ? this.#isSuspended.with(true, block) : block();
  }

  prepare(): MaybePromise<void> {
    if (!this.#areActive || !isInExecution()) return;
    return forEachInTurn(this.#filters, (filter) => filter.prepare && this.suspendedFor(() => filter.prepare!()));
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
