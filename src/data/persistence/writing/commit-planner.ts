import type { EntityState, IdentityMap } from '../entity-state.ts';
import { persistenceError } from '../errors.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { Relation } from '../model/entity-model.ts';
import type { RelationLoader } from '../reading/relation-loader.ts';
import { entityChangeOf, type EntityChange } from './entity-change.ts';
import { relationChangeOf, setSingleTarget, type RelationChange } from './relation-change.ts';
import type { Schedule } from './unit-of-work.ts';

export interface Plan {
  readonly changes: readonly EntityChange[];
  readonly removed: readonly EntityState[];
  /** Removed only if nothing refers to them afterwards. */
  readonly released: readonly EntityState[];
}

/** Follows the cascades from what is scheduled, and works out what has changed. Used once. */
export class CommitPlanner {
  readonly #queue: Set<EntityState>;
  readonly #relationChanges = new Map<EntityState, RelationChange[]>();
  readonly #knownByOwner = new Map<Relation, Map<unknown, object[]>>();

  constructor(
    private readonly schedule: Schedule,
    private readonly identities: IdentityMap,
    private readonly catalog: EntityCatalog,
    private readonly loader: RelationLoader,
  ) {
    this.#queue = new Set(schedule.saved);
  }

  async plan(): Promise<Plan> {
    for (const state of this.#queue) {
      const changes: RelationChange[] = [];
      this.#relationChanges.set(state, changes);
      for (const relation of state.model.relations) {
        const change = await relationChangeOf(state, relation, this.loader);
        changes.push(change);
        this.#cascade(state, change);
        if (relation.storage.kind === 'inverseColumn') await this.#pointBack(state, change, relation.storage.owning);
      }
    }
    this.#checkReferences();
    const { orphans, released } = this.#findOrphans();
    const changes = [...this.#relationChanges]
      .filter(([state]) => !orphans.has(state))
      .flatMap(([state, relations]) => entityChangeOf(state, relations, this.catalog) ?? []);
    return { changes, removed: [...new Set([...this.schedule.removed, ...orphans])], released: [...released] };
  }

  #cascade(owner: EntityState, { relation, members, added }: RelationChange): void {
    if (!relation.cascadesPersist) return;
    // A member that was there before and has no row has been removed since, and must not come back.
    const stored = (members ?? this.#knownMembers(owner, relation)).filter(
      (member) => this.catalog.stateOf(member).row,
    );
    for (const member of [...added, ...stored]) {
      const state = this.catalog.stateOf(member);
      if (!this.schedule.removed.has(state)) this.#queue.add(state);
    }
  }

  /** The members of a relation that is not loaded which were read in another way, such as an action's argument. */
  #knownMembers({ row, identifier }: EntityState, relation: Relation): object[] {
    const { storage, target } = relation;
    if (!row || storage.kind === 'joinTable') return [];
    if (storage.kind === 'column') {
      const known = this.identities.get(target.hierarchy, row[storage.column.index] as string);
      return known ? [known.entity] : [];
    }
    let byOwner = this.#knownByOwner.get(relation);
    if (byOwner === undefined) {
      this.#knownByOwner.set(relation, (byOwner = new Map()));
      for (const known of this.identities.allOf(target.hierarchy)) {
        const key = known.row?.[storage.column.index];
        (byOwner.get(key) ?? byOwner.set(key, []).get(key)!).push(known.entity);
      }
    }
    return byOwner.get(identifier) ?? [];
  }

  /** Only the owning side is stored, so it follows the inverse one unless it has been given a new target itself. */
  async #pointBack(owner: EntityState, { relation, added, removed }: RelationChange, owning: Relation): Promise<void> {
    const arrivals = new Set(added);
    for (const member of [...added, ...removed]) {
      const state = this.catalog.stateOf(member);
      if (this.schedule.removed.has(state) || (!state.row && !this.#queue.has(state))) continue;
      const back = await relationChangeOf(state, owning, this.loader);
      const isStoredWithOwner =
        owning.storage.kind === 'column' && state.row?.[owning.storage.column.index] === owner.identifier;
      const isPointing = isStoredWithOwner && back.removed.length === 0;
      const needsChange = arrivals.has(member) ? !isStoredWithOwner : isPointing && !relation.removesOrphans;
      if (back.added.length === 0 && needsChange) {
        setSingleTarget(state, owning, arrivals.has(member) ? owner.entity : null);
        // It may have been looked at already.
        this.#queue.delete(state);
      }
      this.#queue.add(state);
    }
  }

  #checkReferences(): void {
    for (const { relation, added } of [...this.#relationChanges.values()].flat()) {
      const states = added.map((member) => this.catalog.stateOf(member));
      const stranger = states.find((state) => !state.row && !this.#queue.has(state));
      if (stranger === undefined) continue;
      const reason = `${relation.description} refers to a new ${stranger.model.objectName} that was not added.`;
      throw persistenceError('ENTITY_NOT_ADDED', reason, {
        ...relation.definition.location,
        hint: "Add it to its repository, or give the relation cascade: ['persist'].",
      });
    }
  }

  #findOrphans(): { orphans: Set<EntityState>; released: Set<EntityState> } {
    const changes = [...this.#relationChanges.values()].flat();
    const adopted = new Set(changes.flatMap(({ relation, added }) => (relation.cascadesRemove ? added : [])));
    const found = { orphans: new Set<EntityState>(), released: new Set<EntityState>() };
    for (const { relation, removed } of changes) {
      for (const member of relation.removesOrphans ? removed : []) {
        const state = this.catalog.stateOf(member);
        if (!state.row || adopted.has(member) || this.#hasNewOwner(state, relation)) continue;
        (relation.isShared ? found.released : found.orphans).add(state);
      }
    }
    return found;
  }

  #hasNewOwner(state: EntityState, { storage }: Relation): boolean {
    if (storage.kind !== 'inverseColumn') return false;
    const changes = this.#relationChanges.get(state) ?? [];
    return changes.some(({ relation, added }) => relation === storage.owning && added.length > 0);
  }
}
