import type { Database } from '../../database/index.ts';
import type { EntityState, IdentityMap } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { Column, Hierarchy, Relation } from '../model/entity-model.ts';
import type { RelationLoader } from '../reading/relation-loader.ts';
import type { Plan } from './commit-planner.ts';
import { inDependencyOrder } from './dependency-order.ts';
import { RowWriter } from './row-writer.ts';

/** Deletes entities with everything that their removal cascades to. */
export class Remover {
  readonly #rows: RowWriter;
  readonly #relations: readonly Relation[];

  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    private readonly loader: RelationLoader,
  ) {
    this.#rows = new RowWriter(database);
    this.#relations = [...new Set(catalog.models.flatMap((model) => model.relations))];
  }

  /** Removes those that nothing can depend on. They go before any insert, which may need their unique values. */
  async removeLeaves({ removed, changes }: Plan, identities: IdentityMap): Promise<EntityState[]> {
    if (removed.length === 0) return [];
    const linked = new Set(changes.flatMap(({ relations }) => relations.flatMap(({ added }) => added)));
    const isLeaf = ({ entity, model }: EntityState): boolean =>
      !linked.has(entity) &&
      !model.relations.some((relation) => relation.cascadesRemove) &&
      !this.#relations.some(({ storage, target }) => storage.kind === 'column' && entity instanceof target.type);
    const leaves = removed.filter((state) => state.row && isLeaf(state));
    await this.#delete(leaves, identities);
    return leaves;
  }

  /** Returns all that it removed. */
  async remove(plan: Plan, identities: IdentityMap): Promise<EntityState[]> {
    const rounds: EntityState[][] = [];
    const released = new Set(plan.released);
    let doomed = plan.removed.filter((state) => state.row);
    do {
      doomed = await this.#withParts(doomed, released, identities);
      await this.#delete(doomed, identities);
      rounds.push(doomed);
      doomed = [];
      for (const state of released) if (state.row && !(await this.#isReferredTo(state))) doomed.push(state);
    } while (doomed.length > 0);
    return rounds.flat();
  }

  /** Targets that others may share join `released` instead. */
  async #withParts(roots: EntityState[], released: Set<EntityState>, identities: IdentityMap): Promise<EntityState[]> {
    const all = new Set(roots);
    for (let level = roots; level.length > 0;) {
      const known = all.size;
      for (const relation of this.#relations) {
        const owners = relation.cascadesRemove ? level.filter((state) => state.model.relations.includes(relation)) : [];
        if (owners.length === 0) continue;
        for (const target of (await this.loader.fetch(owners, relation, identities)).flat()) {
          const state = this.catalog.stateOf(target);
          (relation.isShared ? released : all).add(state);
        }
      }
      level = [...all].slice(known);
    }
    return [...all];
  }

  async #delete(states: readonly EntityState[], identities: IdentityMap): Promise<void> {
    const keyOf = ({ models }: Hierarchy, identifier: unknown): string =>
      `${models[0]!.objectName} ${String(identifier)}`;
    const doomed = new Map(states.map((state) => [keyOf(state.model.hierarchy, state.identifier), state]));
    const referencesOf = (state: EntityState): { column: Column; target: EntityState }[] =>
      state.model.relations.flatMap(({ storage, target: { hierarchy } }) => {
        const target = storage.kind === 'column' && doomed.get(keyOf(hierarchy, state.row![storage.column.index]));
        return target ? [{ column: storage.column, target }] : [];
      });
    const referredFirst = inDependencyOrder(doomed.values(), (state) =>
      referencesOf(state).map(({ target }) => target),
    );
    const passed = new Set<EntityState>();
    for (const state of referredFirst) {
      // A circle of foreign keys is cut first.
      const circular = referencesOf(state).filter(({ target }) => !passed.has(target));
      if (circular.length > 0) await this.#rows.update(state, new Map(circular.map(({ column }) => [column, null])));
      passed.add(state);
    }
    for (const state of referredFirst.reverse()) {
      await this.#unlink(state);
      await this.#rows.delete(state);
    }
    for (const state of states) this.#forget(state, identities);
  }

  async #unlink({ entity, identifier }: EntityState): Promise<void> {
    for (const { storage, owner, target, definition } of this.#relations) {
      if (storage.kind !== 'joinTable' || definition.mappedBy) continue;
      if (entity instanceof owner.type)
        await this.#rows.deleteWhere(storage.table, { [storage.ownerColumn]: identifier });
      if (entity instanceof target.type)
        await this.#rows.deleteWhere(storage.table, { [storage.targetColumn]: identifier });
    }
  }

  async #isReferredTo({ entity, identifier, row }: EntityState): Promise<boolean> {
    for (const { storage, target } of this.#relations) {
      if (!(entity instanceof target.type)) continue;
      const isReferredTo =
        storage.kind === 'joinTable'
          ? await this.#rows.hasRow(storage.table, storage.targetColumn, identifier)
          : storage.kind === 'column'
            ? await this.#rows.hasRow(storage.column.table, storage.column.name, identifier)
            : row![storage.column.index] !== null;
      if (isReferredTo) return true;
    }
    return false;
  }

  #forget(state: EntityState, identities: IdentityMap): void {
    const { row } = state;
    state.row = undefined;
    identities.delete(state);
    state.identities?.delete(state);
    this.database.afterRollback(() => {
      state.row = row;
      identities.add(state);
    });
  }
}
