import type { EntityState } from '../../entity-state.ts';
import type { Relation } from '../../model/entity-model.ts';
import type { EntityChange } from './entity-change.ts';
import type { Link } from './links.ts';
import type { RelationChange } from './relation-change.ts';

/** An entity that has left a relation which removes its orphans. */
export interface Release {
  readonly relation: Relation;
  readonly member: EntityState;
}

/** What one moment in memory asks of the database. */
export interface Plan {
  /** Every entity that was looked at, changed or not. */
  readonly visited: ReadonlyMap<EntityState, readonly RelationChange[]>;
  readonly changes: readonly EntityChange[];
  readonly linked: readonly Link[];
  readonly unlinked: readonly Link[];
  /** Those that were passed to `remove`. */
  readonly removed: readonly EntityState[];
  /** They go if nothing holds them once all changes are applied. */
  readonly released: readonly Release[];
}

export const EMPTY_PLAN: Plan = {
  visited: new Map(),
  changes: [],
  linked: [],
  unlinked: [],
  removed: [],
  released: [],
};
