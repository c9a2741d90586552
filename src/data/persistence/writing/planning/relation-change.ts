import { Collection, type CollectionChanges } from '../../collection.ts';
import type { EntityState } from '../../entity-state.ts';
import type { Relation } from '../../model/entity-model.ts';
import { contentOf, followsStored, lazyHolderOf } from './relation-field.ts';

/** How a relation in memory differs from what is stored. */
export interface RelationChange extends CollectionChanges {
  readonly relation: Relation;
  /** Undefined if it has not been loaded. */
  readonly members: readonly object[] | undefined;
  /** What a `Collection` was asked to do, whether or not that changes anything. */
  readonly asked: CollectionChanges | undefined;
}

/** Undefined if that cannot be told without loading the relation. */
export function relationChangeOf(state: EntityState, relation: Relation): RelationChange | undefined {
  const holder = lazyHolderOf(state, relation);
  const asked = holder instanceof Collection ? holder.changesFor(state.entity) : undefined;
  const stored = state.storedIn(relation);
  if (stored === undefined) {
    // Adding to a large collection must not load it.
    const isKnown = asked ? asked.removed.length === 0 : followsStored(state, relation);
    return isKnown ? { relation, members: undefined, asked, added: asked?.added ?? [], removed: [] } : undefined;
  }
  const members = contentOf(state, relation);
  return members && { relation, members, asked, ...differenceBetween(stored, members) };
}

export function differenceBetween(before: readonly object[], after: readonly object[]): CollectionChanges {
  if (before.length === 0 || after.length === 0) return { added: after, removed: before };
  const [had, has] = [new Set(before), new Set(after)];
  return { added: after.filter((member) => !had.has(member)), removed: before.filter((member) => !has.has(member)) };
}

export function isEmptyChange({ added, removed }: CollectionChanges): boolean {
  return added.length + removed.length === 0;
}
