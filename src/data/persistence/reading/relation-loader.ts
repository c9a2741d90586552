import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import type { Database, Row } from '../../database/index.ts';
import type { EntityState, IdentityMap } from '../entity-state.ts';
import { HiddenRelatives } from '../filtering/hidden-relatives.ts';
import { IdentifierQueries } from '../filtering/identifier-queries.ts';
import { RelationNarrower } from '../filtering/relation-narrower.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { EntityModel, Relation } from '../model/entity-model.ts';
import type { QueryFilters } from '../query-filters.ts';
import type { RelationSource } from '../relation-source.ts';
import { BATCH_SIZE, inBatches } from './batches.ts';
import { assign, Hydrator } from './hydrator.ts';
import { SelectCompiler } from './select-compiler.ts';

/** Loads a relation for many entities with one statement. */
export class RelationLoader {
  readonly hydrator = new Hydrator((state, relation) => this.sourceOf(state, relation));
  readonly narrower: RelationNarrower;
  readonly hiddenRelatives: HiddenRelatives;

  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    private readonly filters: QueryFilters,
  ) {
    this.narrower = new RelationNarrower(database, filters, new IdentifierQueries(database, catalog, filters));
    this.hiddenRelatives = new HiddenRelatives(filters, (owners, relation) =>
      this.fetch(owners, relation, owners[0]!.identities!),
    );
  }

  sourceOf(state: EntityState, relation: Relation): RelationSource {
    return {
      owner: state.entity,
      description: relation.description,
      peek: () => state.loaded(relation),
      load: () => (this.filters.isEmpty ? this.stored(state, relation) : this.#visible(state, relation)),
    };
  }

  /** Loads the relation, and with it that of the entities that were read along with this one. */
  stored(state: EntityState, relation: Relation): MaybePromise<readonly object[]> {
    const stored = state.loaded(relation);
    if (stored) return stored;
    const loading = state.loading(relation) ?? this.#loadBatch(state, relation);
    return loading.then(() => this.stored(state, relation));
  }

  /** What each owner's relation holds in the database right now. */
  async fetch(owners: readonly EntityState[], relation: Relation, identities: IdentityMap): Promise<object[][]> {
    // Not within the load, which what the filters read would wait for.
    await this.filters.prepare();
    const incomplete: EntityState[] = [];
    const lists = this.#read(owners, relation, identities, incomplete);
    await this.complete(incomplete, identities, lists);
    if (this.narrower.isNeeded) await this.narrower.narrow((await lists).flat());
    return lists;
  }

  /** The entities that have these identifiers, whatever the filters hide. */
  async find(model: EntityModel, identifiers: readonly string[], identities: IdentityMap): Promise<EntityState[]> {
    const known = identifiers.map((identifier) => identities.get(model.hierarchy, identifier));
    const unknown = identifiers.filter((_, index) => !known[index]?.row);
    const incomplete: EntityState[] = [];
    const transaction = this.database.visibleTransaction;
    const entities = this.hydrator.hydrate(
      model,
      await this.rowsOf(model, unknown),
      identities,
      incomplete,
      transaction,
    );
    await this.complete(incomplete, identities);
    const read = entities.map((entity) => this.catalog.stateOf(entity));
    return [...known.filter((state): state is EntityState => state?.row !== undefined), ...read];
  }

  /** The rows that have these identifiers, whatever the filters hide. */
  async rowsOf(model: EntityModel, identifiers: readonly string[]): Promise<Row[]> {
    const rows: Row[] = [];
    for (const operands of inBatches(identifiers)) {
      const compiler = new SelectCompiler(this.database, this.catalog, this.filters);
      const selection = { model, constraint: { kind: 'in', path: '__identity', operands } } as const;
      const { sql, parameters } = this.filters.suspendedFor(() => compiler.rows(selection));
      rows.push(...(await this.database.run('arrays', sql, parameters)));
    }
    return rows;
  }

  /** Loads the plain relations of the entities, and of those that these lead to, once `reading` has listed them. */
  async complete(incomplete: EntityState[], identities: IdentityMap, reading?: Promise<unknown>): Promise<void> {
    const completing = (identities.completing ??= new Set());
    const work = this.#loadPlainRelations(incomplete, identities, reading).finally(() => completing.delete(work));
    completing.add(work);
    await work;
    // A load that runs beside this one may be completing some of the same entities.
    while (completing.size > 0) await Promise.all(completing);
  }

  #visible(state: EntityState, relation: Relation): MaybePromise<readonly object[]> {
    // What the filters go by may be in this very relation.
    const prepared = state.loaded(relation) ? undefined : this.filters.prepare();
    const loaded = andThen(prepared, () => this.stored(state, relation));
    const narrowed = andThen(loaded, () => (this.narrower.isNeeded ? this.narrower.narrow([state.entity]) : undefined));
    return andThen(narrowed, () => this.stored(state, relation));
  }

  #loadBatch(state: EntityState, relation: Relation): Promise<void> {
    const isWaiting = (other: EntityState): boolean =>
      other.row !== undefined &&
      !other.loaded(relation) &&
      !other.loading(relation) &&
      other.model.relations.includes(relation);
    const others = state.batch?.filter(isWaiting);
    const waiting = others?.includes(state) ? others : [state];
    const transaction = this.database.visibleTransaction;
    const start = Math.max(0, Math.min(waiting.indexOf(state), waiting.length - BATCH_SIZE));
    const owners = waiting.slice(start, start + BATCH_SIZE);
    const settle = (lists: object[][]): void => {
      for (const [index, owner] of owners.entries()) {
        if (owner.loading(relation) === loading) owner.remember(relation, lists[index], transaction);
      }
    };
    const loading: Promise<void> = this.fetch(owners, relation, state.identities!).then(settle, (error: unknown) => {
      settle([]);
      throw error;
    });
    for (const owner of owners) owner.remember(relation, loading);
    return loading;
  }

  async #loadPlainRelations(
    incomplete: EntityState[],
    identities: IdentityMap,
    reading?: Promise<unknown>,
  ): Promise<void> {
    try {
      await reading;
      for (let done = 0; done < incomplete.length;) {
        const level = incomplete.slice(done);
        done = incomplete.length;
        for (const relation of new Set(level.flatMap((state) => state.model.relations))) {
          if (relation.definition.lazy) continue;
          const owners = level.filter((state) => state.model.relations.includes(relation));
          const lists = await this.#read(owners, relation, identities, incomplete);
          for (const [index, owner] of owners.entries()) assign(owner, relation, lists[index]!);
        }
      }
    } catch (error) {
      for (const state of incomplete) identities.delete(state);
      throw error;
    }
  }

  async #read(
    owners: readonly EntityState[],
    relation: Relation,
    identities: IdentityMap,
    incomplete: EntityState[],
  ): Promise<object[][]> {
    await this.filters.prepare();
    const select = (some: readonly EntityState[]): Promise<object[][]> =>
      this.#select(some, relation, identities, incomplete);
    const lists = await select(owners);
    if (this.filters.isEmpty) return lists;
    const isFirst = (owner: EntityState): boolean => !owner.loaded(relation);
    if (this.filters.areLifted) this.narrower.noteUnfiltered(owners.filter(isFirst), relation);
    else await this.hiddenRelatives.noteFiltered(owners, relation, lists, select);
    return lists;
  }

  async #select(
    owners: readonly EntityState[],
    relation: Relation,
    identities: IdentityMap,
    incomplete: EntityState[],
  ): Promise<object[][]> {
    const { storage, target } = relation;
    const keys = owners.map((owner) =>
      storage.kind === 'column' ? (owner.row ?? owner.formerRow)?.[storage.column.index] : owner.identifier,
    );
    const mayUseKnown = storage.kind === 'column' && !this.filters.restrict(target);
    const found = new Map<unknown, object[]>();
    const wanted: string[] = [];
    for (const key of new Set(keys as (string | null)[])) {
      const known = mayUseKnown && key ? identities.read(target.hierarchy, key) : undefined;
      found.set(key, known?.row ? [known.entity] : []);
      if (key && !known?.row) wanted.push(key);
    }
    for (const batch of inBatches(wanted)) {
      const compiler = new SelectCompiler(this.database, this.catalog, this.filters);
      const { sql, parameters } = compiler.related(relation, batch);
      const transaction = this.database.visibleTransaction;
      const rows = await this.database.run('arrays', sql, parameters);
      const entities = this.hydrator.hydrate(target, rows, identities, incomplete, transaction);
      for (const [index, row] of rows.entries()) found.get(row.pop())?.push(entities[index]!);
    }
    const lists = keys.map((key) => found.get(key)!);
    if (target.relations.length > 0) this.#formBatch(lists.flat(), identities);
    return lists;
  }

  /** Whoever walks these entities meets the known ones among them too. */
  #formBatch(entities: readonly object[], identities: IdentityMap): void {
    const states = [...new Set(entities)].map((entity) => this.catalog.stateOf(entity));
    const batch = states.filter((state) => state.identities === identities);
    for (const state of batch) state.batch = batch;
  }
}
