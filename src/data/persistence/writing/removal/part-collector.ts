import type { EntityState } from '../../entity-state.ts';
import type { EntityModel, Hierarchy, Relation } from '../../model/entity-model.ts';
import { isKindOf, isOwning, isPart } from '../../model/relation-index.ts';
import type { CommitContext } from '../commit-context.ts';
import { linkOf, type Link } from '../planning/links.ts';
import type { Plan, Release } from '../planning/plan.ts';
import { listIn, PlannedLinks, type Reference } from './planned-links.ts';
import { storedKeyOf } from '../planning/relation-field.ts';
import type { Pair, StoredLinks } from './stored-links.ts';

export interface Removal {
  /** All that goes. A new entity among them is never written. */
  readonly doomed: ReadonlySet<EntityState>;
  /** The links from parts that stay to their owners that go. */
  readonly severed: readonly Link[];
  /** What the doomed hold in relations that are not loaded. They keep it, in case they are added again. */
  readonly held: readonly { owner: EntityState; relation: Relation; members: readonly object[] }[];
}

export const NO_REMOVAL: Removal = { doomed: new Set(), severed: [], held: [] };

/** An entity that goes unless something holds it. */
interface Candidate {
  /** How it came to be one: through a doomed owner, or without an owner if it was released. */
  readonly causes: { readonly relation: Relation; readonly owner: EntityState | undefined }[];
  readonly references: Reference[];
}

/**
 * Decides what a commit removes, as a garbage collector would: it gathers all that removed entities and released parts
 * cascade to, and spares whatever is held from outside once the plan is applied. Used once.
 */
export class PartCollector {
  readonly #planned: PlannedLinks;
  readonly #doomed = new Set<EntityState>();
  readonly #candidates = new Map<EntityState, Candidate>();
  readonly #held: Removal['held'][number][] = [];
  /** Two objects may stand for one row, if one was read by another execution. */
  readonly #byIdentifier = new Map<Hierarchy, Map<string, EntityState>>();

  constructor(
    private readonly plan: Plan,
    private readonly stored: StoredLinks,
    private readonly context: CommitContext,
  ) {
    this.#planned = new PlannedLinks(plan, context.relations);
  }

  async collect(): Promise<Removal> {
    for (const state of this.plan.removed) this.#doom(state);
    for (const { relation, member } of [...this.plan.released, ...(await this.#displaced())]) {
      this.#suspect(member, relation, undefined);
    }
    for (let done = 0; done < this.#doomed.size;) {
      const level = [...this.#doomed].slice(done);
      done = this.#doomed.size;
      await this.#cascadeFrom(level);
    }
    await this.#findReferences();
    this.#spareWhatIsHeld();
    await this.#readLinksOfParts();
    const held = this.#held.filter(({ owner, relation }) => this.#doomed.has(owner) && !owner.loaded(relation));
    return { doomed: this.#doomed, severed: this.#severed(), held };
  }

  /** What another request has meanwhile put where this commit replaces a part. Owners are locked before their parts. */
  async #displaced(): Promise<Release[]> {
    const replacing = this.plan.changes.flatMap(({ state, isNew, values }) =>
      state.model.relations
        .filter(
          ({ storage, removesOrphans }) => removesOrphans && storage.kind === 'column' && values.has(storage.column),
        )
        .flatMap((relation) => (isNew ? [] : [{ state, relation }])),
    );
    await this.stored.lock(replacing.map(({ state }) => state));
    const displaced: Release[] = [];
    for (const { state, relation } of replacing) {
      const key = this.stored.keyOf(state, relation);
      if (key === undefined || key === storedKeyOf(state, relation)) continue;
      for (const member of await this.#find(relation.target, [key])) displaced.push({ relation, member });
    }
    return displaced;
  }

  async #cascadeFrom(level: readonly EntityState[]): Promise<void> {
    const hasParts = ({ model }: EntityState): boolean => model.relations.some((relation) => relation.cascadesRemove);
    await this.stored.lock(level.filter((state) => this.#candidates.has(state) || hasParts(state)));
    for (const relation of new Set(level.flatMap(({ model }) => model.relations))) {
      if (!relation.cascadesRemove) continue;
      const owners = level.filter(({ row, model }) => row && model.relations.includes(relation));
      for (const [owner, members] of await this.#storedMembers(owners, relation)) {
        const kept = members.filter((member) => this.#planned.keeps(relation, [owner.identifier, member.identifier]));
        for (const member of kept) this.#suspect(member, relation, owner);
        this.#held.push({ owner, relation, members: members.map((member) => member.entity) });
      }
    }
    for (const { relation, owner, member } of level.flatMap((state) => this.#planned.from(state))) {
      if (relation.cascadesRemove) this.#suspect(member, relation, owner);
    }
  }

  async #storedMembers(owners: EntityState[], relation: Relation): Promise<[EntityState, EntityState[]][]> {
    const { loader, identities, catalog } = this.context;
    if (owners.length === 0) return [];
    if (relation.storage.kind !== 'column') {
      const lists = await loader.fetch(owners, relation, identities);
      return owners.map((owner, index) => [owner, lists[index]!.map((member) => catalog.stateOf(member))]);
    }
    const keys = owners.map((owner) => this.stored.keyOf(owner, relation));
    const found = await this.#find(relation.target, [...new Set(keys.filter((key) => key !== undefined))]);
    const byKey = new Map<unknown, EntityState[]>(found.map((member) => [member.identifier, [member]]));
    return owners.map((owner, index) => [owner, byKey.get(keys[index]) ?? []]);
  }

  async #findReferences(): Promise<void> {
    const all = [...this.#candidates.keys()];
    for (const [member, { references }] of this.#candidates) references.push(...this.#planned.to(member));
    for (const relation of new Set(all.flatMap(({ model }) => this.context.relations.leadingTo(model)))) {
      const members = all.filter(
        (one) => one.row && isKindOf(one.model, relation.target) && this.#mayKeep(relation, one),
      );
      const ownerOf = ([owner]: Pair): EntityState | undefined => this.#known(relation.owner, owner);
      const isOutsider = (pair: Pair): boolean => !ownerOf(pair) && this.#planned.keeps(relation, pair);
      for (const pair of await this.stored.leadingTo(relation, members, isOutsider)) {
        const member = this.#known(relation.target, pair[1]);
        if (!member || !this.#planned.keeps(relation, pair)) continue;
        this.#candidates.get(member)?.references.push({ relation, owner: ownerOf(pair), member, isNew: false });
      }
    }
  }

  /** Saves asking for references that cannot matter. */
  #mayKeep(relation: Relation, member: EntityState): boolean {
    const { causes } = this.#candidates.get(member)!;
    const isOwnedForCertain = causes.some((cause) => !cause.relation.isShared && !this.#candidates.has(cause.owner!));
    const mayHold = relation.cascadesRemove || relation.definition.cascade?.includes('persist') === true;
    return !isOwnedForCertain || mayHold;
  }

  #spareWhatIsHeld(): void {
    const membersOf = new Map<EntityState | undefined, EntityState[]>();
    for (const [member, { references, causes }] of this.#candidates) {
      for (const { owner } of [...references, ...causes]) listIn(membersOf, owner).push(member);
    }
    const queue = new Set(this.#candidates.keys());
    for (const state of queue) {
      queue.delete(state);
      if (!this.#doomed.has(state) || !this.#isKept(state)) continue;
      this.#doomed.delete(state);
      for (const member of membersOf.get(state) ?? []) queue.add(member);
    }
  }

  #isKept(state: EntityState): boolean {
    const { causes, references } = this.#candidates.get(state)!;
    const standing = causes.filter(({ owner }) => !owner || this.#doomed.has(owner));
    if (standing.length === 0) return true;
    const lasting = references.filter(({ owner }) => !owner || !this.#doomed.has(owner));
    // What several may share stays while anything refers to it. What belonged to one owner needs another.
    const wasOwned = standing.some(({ relation }) => !relation.isShared);
    return lasting.some((reference) => !wasOwned || this.#holds(reference));
  }

  #holds({ relation, member, isNew }: Reference): boolean {
    const { causes } = this.#candidates.get(member)!;
    if (causes.some((cause) => cause.relation === relation)) return true;
    const { cascade, onDelete } = relation.definition;
    const keeps = relation.cascadesRemove || (isPart(member.model) && cascade?.includes('persist') === true);
    if (isNew || !keeps) return keeps;
    // A relation that says what becomes of it when its target goes does not mean to keep that.
    if (!isPart(member.model) || (onDelete && relation.definition.relation === 'manyToOne')) return false;
    // One that needs all of its owners, as a comment needs its post and its author, goes with the first.
    const leaving = causes.filter(({ owner }) => !owner || this.#doomed.has(owner));
    return !leaving.some((cause) => {
      const back = backReferenceOf(cause.relation);
      const other = backReferenceOf(relation);
      return back && (back.definition.onDelete === 'CASCADE' || (other && needsTarget(back) && needsTarget(other)));
    });
  }

  /** A part may find a new owner after this commit, and must then be whole. */
  async #readLinksOfParts(): Promise<void> {
    const parts = [...this.#candidates.keys()].filter((state) => state.row && this.#doomed.has(state));
    for (const relation of new Set(parts.flatMap(({ model }) => model.relations))) {
      if (relation.storage.kind !== 'joinTable' || relation.cascadesRemove || !isOwning(relation)) continue;
      const owners = parts.filter((state) => state.model.relations.includes(relation) && !state.loaded(relation));
      for (const [owner, members] of await this.#storedMembers(owners, relation)) {
        this.#held.push({ owner, relation, members: members.map((member) => member.entity) });
      }
    }
  }

  #severed(): Link[] {
    return [...this.#candidates]
      .filter(([state]) => !this.#doomed.has(state))
      .flatMap(([member, { causes }]) =>
        causes.flatMap(({ relation, owner }) => {
          const pointsBack = relation.storage.kind === 'inverseColumn';
          return pointsBack && owner && this.#doomed.has(owner) ? [linkOf(relation, owner, member)] : [];
        }),
      );
  }

  #suspect(found: EntityState, relation: Relation, owner: EntityState | undefined): void {
    const state = (found.row && this.#known(found.model, found.identifier)) || found;
    if (!this.#doomed.has(state)) this.#candidates.set(state, { causes: [], references: [] });
    this.#doom(state);
    this.#candidates.get(state)?.causes.push({ relation, owner });
  }

  #doom(state: EntityState): void {
    const { hierarchy } = state.model;
    this.#doomed.add(state);
    if (!this.#byIdentifier.has(hierarchy)) this.#byIdentifier.set(hierarchy, new Map());
    if (state.row) this.#byIdentifier.get(hierarchy)!.set(state.identifier, state);
  }

  #known({ hierarchy }: EntityModel, identifier: string): EntityState | undefined {
    return this.#byIdentifier.get(hierarchy)?.get(identifier);
  }

  #find(model: EntityModel, identifiers: readonly string[]): Promise<EntityState[]> {
    return this.context.loader.find(model, identifiers, this.context.identities);
  }
}

function backReferenceOf({ storage }: Relation): Relation | undefined {
  return storage.kind === 'inverseColumn' ? storage.owning : undefined;
}

/** Whether the relation's type or its column rules out null. */
export function needsTarget({ definition }: Relation): boolean {
  return definition.nullable === false || definition.required === true;
}
