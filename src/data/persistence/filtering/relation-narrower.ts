import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import { ExecutionSlot } from '../../../base/execution/index.ts';
import type { Database } from '../../database/index.ts';
import { EntityState } from '../entity-state.ts';
import type { Relation } from '../model/entity-model.ts';
import type { QueryFilters } from '../query-filters.ts';
import { contentOf, followsStored, setContent } from '../writing/planning/relation-field.ts';
import type { IdentifierQueries } from './identifier-queries.ts';
import { setView, viewOf } from './relation-views.ts';

/** Only an execution that has loaded a relation past the filters has this. */
interface Progress {
  /** The entities from which no unfiltered relation can be reached. */
  cleared: WeakSet<EntityState>;
  /** Those that the filters have loaded for their own use. */
  readonly ofFilters: object[];
}

/**
 * Takes hidden entities out of relations that were loaded past the filters. A row is one object, so what a global
 * object or an unchecked block has loaded is what a later query hands to the page.
 */
export class RelationNarrower {
  readonly #progress = new ExecutionSlot<Progress>('Loading past the query filters');

  constructor(
    private readonly database: Database,
    private readonly filters: QueryFilters,
    private readonly visible: IdentifierQueries,
  ) {
    filters.afterPreparing = () => (this.isNeeded ? this.narrow(this.#progress.get()!.ofFilters.splice(0)) : undefined);
  }

  get isNeeded(): boolean {
    return !this.filters.isEmpty && this.#progress.get() !== undefined && !this.filters.areLifted;
  }

  noteUnfiltered(owners: readonly EntityState[], relation: Relation): void {
    const progress = this.#progress.getOrCreate(() => ({ cleared: new WeakSet(), ofFilters: [] }));
    progress.cleared = new WeakSet();
    for (const owner of owners) {
      setView(owner, relation, 'unfiltered');
      if (this.filters.arePreparing) progress.ofFilters.push(owner.entity);
    }
  }

  /** Makes the entities, and all that their loaded relations lead to, show what the visitor may see. */
  narrow(entities: readonly object[]): MaybePromise<void> {
    if (entities.length === 0 || !this.isNeeded) return;
    const { cleared } = this.#progress.get()!;
    const reached = reachedFrom(entities, cleared);
    const owners = new Map<Relation, EntityState[]>();
    for (const state of reached) {
      for (const relation of state.model.relations) {
        if (viewOf(state, relation) !== 'unfiltered' || !state.loaded(relation)) continue;
        (owners.get(relation) ?? owners.set(relation, []).get(relation)!).push(state);
      }
    }
    const narrowing = owners.size > 0 ? this.#narrowAll(owners) : undefined;
    return andThen(narrowing, () => reached.forEach((state) => cleared.add(state)));
  }

  async #narrowAll(owners: ReadonlyMap<Relation, readonly EntityState[]>): Promise<void> {
    await this.filters.prepare();
    for (const [relation, states] of owners) {
      const { target } = relation;
      const members = this.filters.restrict(target) ? states.flatMap((state) => state.loaded(relation) ?? []) : [];
      const visible = await this.visible.among(target, members.map(identifierOf));
      const hidden = new Set(members.filter((member) => !visible.has(identifierOf(member))));
      for (const state of states) if (viewOf(state, relation) === 'unfiltered') this.#hide(state, relation, hidden);
    }
  }

  /** One that the program has taken out stays known as stored, so that its removal is written. */
  #hide(state: EntityState, relation: Relation, hidden: ReadonlySet<object>): void {
    const held = new Set(contentOf(state, relation));
    const leaving = new Set(state.loaded(relation)?.filter((member) => hidden.has(member) && held.has(member)));
    setView(state, relation, leaving.size > 0 ? [...leaving] : undefined);
    if (leaving.size === 0) return;
    const without = (members: Iterable<object>): object[] => [...members].filter((member) => !leaving.has(member));
    const restoreStored = state.revise(relation, without(state.loaded(relation)!));
    if (!followsStored(state, relation)) setContent(state, relation, without(held));
    // A rollback brings back earlier lists, and what only one of them has would pass for a change.
    this.database.afterRollback(() => {
      restoreStored();
      if (!followsStored(state, relation)) setContent(state, relation, [...held]);
      this.noteUnfiltered([state], relation);
    });
  }
}

function reachedFrom(entities: readonly object[], cleared: WeakSet<EntityState>): Set<EntityState> {
  const reached = new Set<EntityState>();
  const visit = (entity: object): void => {
    const state = EntityState.of(entity);
    if (state && !cleared.has(state)) reached.add(state);
  };
  entities.forEach(visit);
  for (const state of reached) for (const relation of state.model.relations) state.loaded(relation)?.forEach(visit);
  return reached;
}

function identifierOf(entity: object): string {
  return EntityState.of(entity)!.identifier;
}
