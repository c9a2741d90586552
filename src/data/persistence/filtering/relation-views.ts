import type { EntityState } from '../entity-state.ts';
import type { Relation } from '../model/entity-model.ts';

/**
 * How a loaded relation differs from what the filters of the visitor would give, or from what is stored.
 * An `unfiltered` one may hold hidden entities, and a `filtered` one may lack some. A list is what it does lack.
 */
export type RelationView = 'unfiltered' | 'filtered' | readonly object[];

const views = new WeakMap<EntityState, Map<Relation, RelationView>>();

/** Undefined if the relation holds all that is stored, and nothing of that is hidden. */
export function viewOf(state: EntityState, relation: Relation): RelationView | undefined {
  return views.get(state)?.get(relation);
}

export function setView(state: EntityState, relation: Relation, view: RelationView | undefined): void {
  if (view === undefined) views.get(state)?.delete(relation);
  else views.set(state, (views.get(state) ?? new Map()).set(relation, view));
}
