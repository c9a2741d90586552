import type { EntityState } from '../../entity-state.ts';
import type { Relation } from '../../model/entity-model.ts';
import { isOwning, owningSideOf } from '../../model/relation-index.ts';

/** One foreign key, or one row of a join table, as its owning side sees it. */
export interface Link {
  readonly relation: Relation;
  readonly from: EntityState;
  readonly to: EntityState;
}

/** The link by which `owner` has `member` in a relation of either side. */
export function linkOf(side: Relation, owner: EntityState, member: EntityState): Link {
  return isOwning(side)
    ? { relation: side, from: owner, to: member }
    : { relation: owningSideOf(side), from: member, to: owner };
}

/** Undefined if the side is declared for other classes than those of the link. */
export function endsOf({ from, to }: Link, side: Relation): { owner: EntityState; member: EntityState } | undefined {
  const [owner, member] = isOwning(side) ? [from, to] : [to, from];
  const fits = owner.entity instanceof side.owner.type && member.entity instanceof side.target.type;
  return fits ? { owner, member } : undefined;
}

/** Holds each link once. */
export class LinkSet implements Iterable<Link> {
  readonly #links: Link[] = [];
  readonly #targets = new Map<Relation, Map<EntityState, Set<EntityState>>>();

  /** Returns false if it was there. */
  add(link: Link): boolean {
    const { relation, from, to } = link;
    const byOrigin = this.#targets.get(relation) ?? this.#targets.set(relation, new Map()).get(relation)!;
    const targets = byOrigin.get(from) ?? byOrigin.set(from, new Set()).get(from)!;
    if (targets.has(to)) return false;
    this.#links.push(link);
    targets.add(to);
    return true;
  }

  [Symbol.iterator](): Iterator<Link> {
    return this.#links[Symbol.iterator]();
  }
}
