import type { EntityState } from '../../entity-state.ts';
import type { EntityCatalog } from '../../model/entity-catalog.ts';
import { entityChangeOf } from './entity-change.ts';
import { isEmptyChange, relationChangeOf } from './relation-change.ts';

/** Whether a stored entity differs from its row or its links, as far as that shows without reading anything. */
export function hasUnwrittenChanges(state: EntityState, catalog: EntityCatalog, sides: 'owning' | 'both'): boolean {
  if (state.row === undefined) return false;
  try {
    if (entityChangeOf(state, [], catalog)) return true;
    return state.model.relations.some((relation) => {
      if (sides === 'owning' && relation.definition.mappedBy) return false;
      const change = relationChangeOf(state, relation);
      return change === undefined || !isEmptyChange(change);
    });
  } catch {
    // What was read fits its columns, so a value that does not has been changed.
    return true;
  }
}
