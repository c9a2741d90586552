import type { EntityState } from '../../entity-state.ts';
import type { Relation } from '../../model/entity-model.ts';
import { isOwning, owningSideOf, type RelationIndex } from '../../model/relation-index.ts';
import { endsOf } from '../planning/links.ts';
import type { Plan } from '../planning/plan.ts';
import { isEmptyChange } from '../planning/relation-change.ts';
import type { Pair } from './stored-links.ts';

/** That an owner has a member, as one side of a relation sees it. */
export interface Reference {
  readonly relation: Relation;
  /** Undefined for one that the commit does not concern, and that therefore stays. */
  readonly owner: EntityState | undefined;
  readonly member: EntityState;
  readonly isNew: boolean;
}

const ANY = '';

/** How the links will differ from the stored ones once a plan is written. */
export class PlannedLinks {
  readonly #cut = new Map<Relation, Set<string>>();
  readonly #byOwner = new Map<EntityState, Reference[]>();
  readonly #byMember = new Map<EntityState, Reference[]>();

  constructor({ linked, unlinked, visited }: Plan, relations: RelationIndex) {
    for (const { relation, from, to } of unlinked) this.#cutOff(relation, from.identifier, to.identifier);
    for (const [state, changes] of visited) {
      const replaced = changes.filter((change) => change.relation.storage.kind === 'column' && !isEmptyChange(change));
      if (state.row) for (const { relation } of replaced) this.#cutOff(relation, state.identifier, ANY);
    }
    for (const link of linked) {
      const { storage, isShared } = link.relation;
      if (storage.kind === 'joinTable' && !isShared && link.to.row)
        this.#cutOff(link.relation, ANY, link.to.identifier);
      for (const relation of relations.sidesOf(link.relation)) {
        const ends = endsOf(link, relation);
        if (ends === undefined) continue;
        const reference = { relation, ...ends, isNew: true };
        listIn(this.#byOwner, ends.owner).push(reference);
        listIn(this.#byMember, ends.member).push(reference);
      }
    }
  }

  /** Whether a stored link outlasts the commit. */
  keeps(side: Relation, [owner, member]: Pair): boolean {
    const cut = this.#cut.get(owningSideOf(side));
    const [from, to] = isOwning(side) ? [owner, member] : [member, owner];
    return !cut || !(cut.has(keyOf(from, to)) || cut.has(keyOf(from, ANY)) || cut.has(keyOf(ANY, to)));
  }

  from(owner: EntityState): readonly Reference[] {
    return this.#byOwner.get(owner) ?? [];
  }

  to(member: EntityState): readonly Reference[] {
    return this.#byMember.get(member) ?? [];
  }

  #cutOff(relation: Relation, from: string, to: string): void {
    if (!this.#cut.has(relation)) this.#cut.set(relation, new Set());
    this.#cut.get(relation)!.add(keyOf(from, to));
  }
}

export function listIn<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  return lists.get(key) ?? lists.set(key, []).get(key)!;
}

function keyOf(from: string, to: string): string {
  return `${from}\0${to}`;
}
