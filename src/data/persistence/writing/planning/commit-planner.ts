import type { EntityState, IdentityMap } from '../../entity-state.ts';
import { persistenceError } from '../../errors.ts';
import type { EntityCatalog } from '../../model/entity-catalog.ts';
import type { Relation } from '../../model/entity-model.ts';
import { isPart, type RelationIndex } from '../../model/relation-index.ts';
import { entityChangeOf } from './entity-change.ts';
import { KnownMembers } from './known-members.ts';
import { endsOf, linkOf, LinkSet, type Link } from './links.ts';
import type { Plan, Release } from './plan.ts';
import { isEmptyChange, relationChangeOf, type RelationChange } from './relation-change.ts';
import { contentOf, followsStored, lazyHolderOf, setContent, storedKeyOf } from './relation-field.ts';
import type { Schedule } from '../schedule.ts';

/**
 * Follows the cascades from what is scheduled, and works out what has changed. It never waits, so that it cannot see
 * one half of a move. Used once.
 */
export class CommitPlanner {
  /** What has to be loaded before there can be a plan. */
  readonly unloaded: { state: EntityState; relation: Relation }[] = [];
  readonly #saved: ReadonlySet<EntityState>;
  readonly #removed: ReadonlySet<EntityState>;
  readonly #queue: Set<EntityState>;
  readonly #visited = new Map<EntityState, RelationChange[]>();
  readonly #known: KnownMembers;

  constructor(
    schedule: Schedule,
    identities: IdentityMap,
    private readonly catalog: EntityCatalog,
    private readonly relations: RelationIndex,
  ) {
    this.#saved = new Set(schedule.states('save'));
    this.#removed = new Set(schedule.states('remove'));
    this.#queue = new Set(this.#saved);
    this.#known = new KnownMembers(identities);
  }

  plan(): Plan | undefined {
    this.#enqueueMovedParts();
    for (const state of this.#removed) this.#letGoOfMembers(state);
    for (const state of this.#queue) this.#visit(state);
    if (this.unloaded.length > 0) return undefined;
    const { linked, unlinked } = this.#links();
    return {
      visited: this.#visited,
      changes: [...this.#visited].flatMap(([state, changes]) => entityChangeOf(state, changes, this.catalog) ?? []),
      linked,
      unlinked,
      removed: [...this.#removed],
      released: this.#released(linked, unlinked),
    };
  }

  /** A part that has been given another owner must not go with the removed one, though nothing else leads to it. */
  #enqueueMovedParts(): void {
    for (const state of this.#known.reachedFrom(this.#removed, (entity) => this.catalog.stateOf(entity))) {
      const hasMoved = (relation: Relation): boolean => {
        const [owner] = contentOf(state, relation) ?? [];
        return owner !== undefined && !this.#isStoredWith(state, relation, this.catalog.stateOf(owner));
      };
      const backReferences = state.model.relations.filter((relation) => this.relations.leadsToHolder(relation));
      if (state.row && backReferences.some(hasMoved)) this.#enqueue(state);
    }
  }

  /** What an entity has let go of before its removal must not go on referring to it. */
  #letGoOfMembers(state: EntityState): void {
    for (const relation of state.model.relations) {
      if (relation.storage.kind !== 'inverseColumn' || relation.cascadesRemove) continue;
      const change = this.#changeOf(state, relation);
      if (change) this.#pointBack(state, { ...change, added: [] }, relation.storage.owning);
    }
  }

  #enqueue(state: EntityState): void {
    if (this.#removed.has(state) || this.#queue.has(state)) return;
    this.#queue.add(state);
    if (!state.row && state.formerRow) this.#leaveFormerOwners(state);
  }

  /** A part that went with an earlier commit and has found a new owner does not return to the one that let it go. */
  #leaveFormerOwners(state: EntityState): void {
    for (const relation of state.model.relations.filter((one) => this.relations.leadsToHolder(one))) {
      const [owner] = contentOf(state, relation) ?? [];
      const formerKey = storedKeyOf({ row: state.formerRow }, relation);
      const isFormer = owner ? this.catalog.stateOf(owner).identifier === formerKey : followsStored(state, relation);
      if (isFormer) setContent(state, relation, []);
    }
  }

  #visit(state: EntityState): void {
    const changes: RelationChange[] = [];
    this.#visited.set(state, changes);
    for (const relation of state.model.relations) {
      const change = this.#changeOf(state, relation);
      if (change === undefined) continue;
      changes.push(change);
      if (relation.cascadesPersist) this.#cascade(state, change);
      if (relation.storage.kind === 'inverseColumn') this.#pointBack(state, change, relation.storage.owning);
    }
  }

  #changeOf(state: EntityState, relation: Relation): RelationChange | undefined {
    const change = relationChangeOf(state, relation);
    if (change === undefined) return void this.unloaded.push({ state, relation });
    if (change.added.some((member) => !(member instanceof relation.target.type))) {
      const reason = `${relation.description} holds something that is no ${relation.target.objectName}.`;
      throw persistenceError('ENTITY_VALUE', reason, relation.definition.location);
    }
    // Otherwise it would change along with the entity that it was taken from.
    if (lazyHolderOf(state, relation)?.claimFor(state.entity) === false) setContent(state, relation, change.members!);
    return change;
  }

  #cascade(owner: EntityState, { relation, members, added }: RelationChange): void {
    for (const member of added) this.#enqueue(this.catalog.stateOf(member));
    for (const member of members ?? this.#known.of(owner, relation)) {
      const state = this.catalog.stateOf(member);
      // A member that was there before and has no row has been removed since, and must not come back.
      if (state.row) this.#enqueue(state);
    }
  }

  /** Only the owning side is stored, so it follows the inverse one unless it has been given a new target itself. */
  #pointBack(owner: EntityState, { relation, added, removed }: RelationChange, owning: Relation): void {
    for (const [index, member] of [...added, ...removed].entries()) {
      const state = this.catalog.stateOf(member);
      if (state.row) this.#enqueue(state);
      const back = this.#queue.has(state) ? this.#changeOf(state, owning) : undefined;
      if (back === undefined || back.added.length > 0) continue;
      const isArriving = index < added.length;
      const isStoredWithOwner = this.#isStoredWith(state, owning, owner);
      // An orphan still shows listeners whom it belonged to.
      const isLeaving = !isArriving && isStoredWithOwner && isEmptyChange(back) && !relation.removesOrphans;
      if (isArriving ? isStoredWithOwner : !isLeaving) continue;
      setContent(state, owning, isArriving ? [owner.entity] : []);
      // It may have been looked at already.
      this.#queue.delete(state);
      this.#queue.add(state);
    }
  }

  #isStoredWith(state: EntityState, relation: Relation, target: EntityState): boolean {
    return target.row !== undefined && storedKeyOf(state, relation) === target.identifier;
  }

  #links(): { linked: Link[]; unlinked: Link[] } {
    const [linked, unlinked] = [new LinkSet(), new LinkSet()];
    for (const [owner, changes] of this.#visited) {
      for (const { relation, added, removed } of changes) {
        for (const member of removed) unlinked.add(linkOf(relation, owner, this.catalog.stateOf(member)));
        for (const member of added.map((entity) => this.catalog.stateOf(entity))) {
          if (!member.row && !this.#queue.has(member)) throw notAdded(relation, member);
          const link = linkOf(relation, owner, member);
          if (relation.storage.kind !== 'inverseColumn' || this.#willPoint(link)) linked.add(link);
        }
      }
    }
    return { linked: withOneOwnerEach([...linked]), unlinked: [...unlinked] };
  }

  #willPoint({ relation, from, to }: Link): boolean {
    const change = this.#changeIn(from, relation);
    if (change === undefined) return false;
    return isEmptyChange(change) ? this.#isStoredWith(from, relation, to) : change.added[0] === to.entity;
  }

  #changeIn(state: EntityState, relation: Relation): RelationChange | undefined {
    return this.#visited.get(state)?.find((change) => change.relation === relation);
  }

  #released(linked: readonly Link[], unlinked: readonly Link[]): Release[] {
    if (unlinked.length === 0) return [];
    const sidesOf = (link: Link): readonly Relation[] => this.relations.sidesOf(link.relation);
    // This saves looking for holders. A part cannot vouch for another, as it may be held by nothing but that one.
    const adoptions = linked.flatMap((link) =>
      sidesOf(link).flatMap((side) => (side.cascadesRemove && endsOf(link, side)) || []),
    );
    const adopted = new Set(adoptions.filter(({ owner }) => !isPart(owner.model)).map(({ member }) => member));
    const sets = new Map<RelationChange | undefined, Set<object>>();
    const dropped = (change: RelationChange | undefined): Set<object> =>
      sets.get(change) ?? sets.set(change, new Set(change?.removed)).get(change)!;
    return unlinked.flatMap((link) =>
      sidesOf(link).flatMap((relation) => {
        const { owner, member } = (relation.removesOrphans && endsOf(link, relation)) || {};
        if (!owner || !member?.row || adopted.has(member) || this.#removed.has(member)) return [];
        // One that has left by its own side is meant to stay, if it was saved by itself or has a repository.
        const mayStay = this.#saved.has(member) || !isPart(member.model);
        const staysAlone = mayStay && !dropped(this.#changeIn(owner, relation)).has(member.entity);
        return staysAlone ? [] : [{ relation, member }];
      }),
    );
  }
}

/** Of several that add a member through a one-to-many join table, the last gets it. */
function withOneOwnerEach(links: readonly Link[]): Link[] {
  const taken = new LinkSet();
  const isLast = ({ relation, to }: Link): boolean =>
    relation.isShared || relation.storage.kind !== 'joinTable' || taken.add({ relation, from: to, to });
  return links.toReversed().filter(isLast).reverse();
}

function notAdded({ description, definition }: Relation, { model }: EntityState): Error {
  return persistenceError(
    'ENTITY_NOT_ADDED',
    `${description} refers to a new ${model.objectName} that was not added.`,
    {
      ...definition.location,
      hint: "Add it to its repository, or give the relation cascade: ['persist'].",
    },
  );
}
