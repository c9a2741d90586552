import type { Dictionary } from '../../../base/values/index.ts';
import { Collection } from '../collection.ts';
import type { EntityState } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { Relation } from '../model/entity-model.ts';
import { Ref } from '../ref.ts';
import { entityChangeOf } from './entity-change.ts';

/** Whether a stored entity differs from its row or its links, as far as that shows without reading anything. */
export function hasUnwrittenChanges(state: EntityState, catalog: EntityCatalog): boolean {
  if (state.row === undefined) return false;
  try {
    if (entityChangeOf(state, [], catalog)) return true;
  } catch {
    // What was read fits its columns, so a value that does not has been changed.
    return true;
  }
  // An inverse side that merely mirrors a change of the owning side has nothing to write.
  return state.model.relations.some((relation) => !relation.definition.mappedBy && hasChanged(state, relation));
}

function hasChanged(state: EntityState, relation: Relation): boolean {
  const holder = (state.entity as Dictionary)[relation.name];
  const stored = state.storedIn(relation);
  if (holder instanceof Ref && holder.isUnchangedFor(state.entity)) return false;
  const changes = holder instanceof Collection ? holder.changesFor(state.entity) : undefined;
  if (changes) return changes.removed.length > 0 || changes.added.some((member) => !stored?.includes(member));
  const isLazy = holder instanceof Collection || holder instanceof Ref;
  if (stored === undefined || (isLazy && !holder.isLoaded)) return true;
  const content: unknown =
    holder instanceof Collection ? holder.toArray() : holder instanceof Ref ? holder.get() : holder;
  const members = new Set([content ?? []].flat());
  return members.size !== stored.length || stored.some((member) => !members.has(member));
}
