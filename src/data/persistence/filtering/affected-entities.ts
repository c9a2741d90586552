import type { Constraint } from '../constraint.ts';
import type { EntityState } from '../entity-state.ts';
import { columnsOf, type EntityModel, type Relation } from '../model/entity-model.ts';
import { isKindOf, isPart, type RelationIndex } from '../model/relation-index.ts';
import type { EntityChange } from '../writing/planning/entity-change.ts';
import { endsOf, type Link } from '../writing/planning/links.ts';
import type { IdentifierQueries } from './identifier-queries.ts';

/** What a commit is about to do. */
export interface PlannedWrites {
  readonly changes: readonly EntityChange[];
  readonly removed: readonly EntityState[];
  /** Those that are made, and those that are cut. */
  readonly links: readonly Link[];
}

/** By the topmost class of each hierarchy. */
export type Identifiers = Map<EntityModel, Set<string>>;

export function byRoot(states: Iterable<EntityState>): Identifiers {
  const identifiers: Identifiers = new Map();
  for (const { model, identifier } of states) include(identifiers, model, identifier);
  return identifiers;
}

/**
 * Finds the stored entities that a commit changes: in their own rows, in their parts, or in a related entity by which a
 * constraint judges them. Used once, before anything is written.
 */
export class AffectedEntities {
  /** The properties that change, for each stored entity. A link changes one at both of its ends. */
  readonly #changed = new Map<EntityState, Set<string>>();
  readonly #rewritten = new Set<EntityState>();

  constructor(
    private readonly writes: PlannedWrites,
    private readonly relations: RelationIndex,
    private readonly queries: IdentifierQueries,
  ) {
    for (const { state, values } of writes.changes.filter(({ isNew }) => !isNew)) {
      if (values.size > 0 || state.model.versionProperty) this.#rewritten.add(state);
      for (const property of state.model.properties.values()) {
        if (columnsOf(property).some((column) => values.has(column))) this.#note(state, property.name);
      }
    }
    for (const link of writes.links) this.#noteLink(link);
  }

  async find(constraints: ReadonlyMap<EntityModel, Constraint>): Promise<Identifiers> {
    const { removed } = this.writes;
    const affected = byRoot([...this.#rewritten, ...removed]);
    await this.#addOwners(affected);
    for (const [model, constraint] of constraints) {
      for (const path of new Set(pathsOf(constraint))) await this.#addDependants(affected, model, path.split('.'));
    }
    for (const { model, identifier } of removed) affected.get(rootOf(model))!.delete(identifier);
    return affected;
  }

  #note(state: EntityState, name: string): void {
    this.#changed.set(state, (this.#changed.get(state) ?? new Set<string>()).add(name));
  }

  #noteLink(link: Link): void {
    for (const side of this.relations.sidesOf(link.relation)) {
      const { owner, member } = endsOf(link, side) ?? {};
      if (owner?.row) this.#note(owner, side.name);
      if (owner?.row && (side === link.relation || this.#holdsParts(side))) this.#rewritten.add(owner);
      // Where a member has one owner, a new link takes it from the old one.
      const isTaken = side === link.relation && side.storage.kind === 'joinTable' && !side.isShared;
      if (member?.row && isTaken) this.#rewritten.add(member);
    }
  }

  #holdsParts(relation: Relation): boolean {
    return relation.cascadesRemove && isPart(relation.target) && !this.relations.leadsToHolder(relation);
  }

  async #addOwners(affected: Identifiers): Promise<void> {
    const queue = [...affected].map(([root, identifiers]) => ({ root, identifiers: [...identifiers] }));
    for (const { root, identifiers } of queue) {
      const incoming = new Set(root.concreteModels.flatMap((model) => this.relations.leadingTo(model)));
      for (const { owner, name } of [...incoming].filter((relation) => this.#holdsParts(relation))) {
        const owners = [...(await this.queries.among(owner, identifiers, name))];
        const unseen = owners.filter((identifier) => include(affected, owner, identifier));
        if (unseen.length > 0) queue.push({ root: rootOf(owner), identifiers: unseen });
      }
    }
  }

  /** Giving a project to another tenant moves the tasks that are judged by `project.tenant`. */
  async #addDependants(affected: Identifiers, model: EntityModel, names: readonly string[]): Promise<void> {
    for (const { identifier } of this.#changedIn(model, [names[0]])) include(affected, model, identifier);
    let step = model.properties.get(names[0]!);
    for (let depth = 1; step?.kind === 'relation'; depth++) {
      const { target, storage } = step;
      const wayBack = storage.kind === 'inverseColumn' ? storage.owning.name : undefined;
      const removed = this.writes.removed.filter((state) => isKindOf(state.model, target));
      const moving = [...this.#changedIn(target, [names[depth], wayBack]), ...removed].map((state) => state.identifier);
      const dependants = await this.queries.among(model, moving, names.slice(0, depth).join('.'));
      for (const identifier of dependants) include(affected, model, identifier);
      step = target.properties.get(names[depth] ?? '');
    }
  }

  #changedIn(model: EntityModel, names: readonly (string | undefined)[]): EntityState[] {
    return [...this.#changed]
      .filter(([state, changed]) => isKindOf(state.model, model) && names.some((name) => name && changed.has(name)))
      .map(([state]) => state);
  }
}

function rootOf({ hierarchy }: EntityModel): EntityModel {
  return hierarchy.models[0]!;
}

/** Returns false if it was there. */
function include(identifiers: Identifiers, model: EntityModel, identifier: string): boolean {
  const root = rootOf(model);
  const known = identifiers.get(root) ?? identifiers.set(root, new Set()).get(root)!;
  return known.size < known.add(identifier).size;
}

function pathsOf(constraint: Constraint): string[] {
  if ('path' in constraint) return [constraint.path];
  if (constraint.kind === 'not') return pathsOf(constraint.constraint);
  return constraint.kind === 'sql' ? [] : constraint.constraints.flatMap(pathsOf);
}
