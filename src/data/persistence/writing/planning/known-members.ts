import { Collection } from '../../collection.ts';
import type { EntityState, IdentityMap } from '../../entity-state.ts';
import type { Relation } from '../../model/entity-model.ts';
import { relationChangeOf } from './relation-change.ts';
import { contentOf, lazyHolderOf, storedKeyOf } from './relation-field.ts';

/** Follows relations as far as memory goes, and reads nothing. Used for one walk. */
export class KnownMembers {
  readonly #byOwner = new Map<Relation, Map<unknown, object[]>>();

  constructor(private readonly identities: IdentityMap) {}

  /** The stored members. If the relation is not loaded, those that were read in another way, such as an argument. */
  of(owner: EntityState, relation: Relation): readonly object[] {
    const { storage, target } = relation;
    const stored = owner.storedIn(relation);
    if (stored || storage.kind === 'joinTable') return stored ?? [];
    if (storage.kind === 'column') {
      const known = this.identities.get(target.hierarchy, storedKeyOf(owner, relation)!);
      return known?.row ? [known.entity] : [];
    }
    let byOwner = this.#byOwner.get(relation);
    if (byOwner === undefined) {
      this.#byOwner.set(relation, (byOwner = new Map()));
      for (const known of this.identities.allOf(target.hierarchy)) {
        const key = known.row?.[storage.column.index];
        (byOwner.get(key) ?? byOwner.set(key, []).get(key)!).push(known.entity);
      }
    }
    return byOwner.get(owner.identifier) ?? [];
  }

  /** The entities, and all that saving them would look at. */
  reachedFrom(roots: Iterable<EntityState>, stateOf: (entity: object) => EntityState): Set<EntityState> {
    const reached = new Set(roots);
    for (const state of reached) {
      for (const relation of state.model.relations) {
        const isInverse = relation.storage.kind === 'inverseColumn';
        if (!relation.cascadesPersist && !isInverse) continue;
        const holder = lazyHolderOf(state, relation);
        const asked = holder instanceof Collection ? holder.changesFor(state.entity) : undefined;
        const change = asked ?? relationChangeOf(state, relation);
        const changed = change ? [...change.added, ...change.removed] : (contentOf(state, relation) ?? []);
        for (const member of relation.cascadesPersist ? [...this.of(state, relation), ...changed] : changed) {
          if (member instanceof relation.target.type) reached.add(stateOf(member));
        }
      }
    }
    return reached;
  }
}
