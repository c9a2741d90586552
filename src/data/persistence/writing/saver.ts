import type { Dictionary } from '../../../base/values/index.ts';
import type { Database, SqlValue } from '../../database/index.ts';
import type { EntityState, IdentityMap } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { Column } from '../model/entity-model.ts';
import type { RelationLoader } from '../reading/relation-loader.ts';
import { inDependencyOrder } from './dependency-order.ts';
import type { EntityChange } from './entity-change.ts';
import { settleRelation } from './relation-change.ts';
import { RowWriter, versionColumnOf, versionOf, type ColumnValues } from './row-writer.ts';

const ROWS_PER_INSERT = 32;

/** Writes new and changed entities, in an order that the foreign keys accept. */
export class Saver {
  readonly #rows: RowWriter;

  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    private readonly loader: RelationLoader,
  ) {
    this.#rows = new RowWriter(database);
  }

  async save(changes: readonly EntityChange[], identities: IdentityMap): Promise<void> {
    for (const { state, values, isNew } of changes) {
      const version = versionColumnOf(state.model);
      if (version) values.set(version, isNew ? 1 : versionOf(state) + 1);
    }
    // An update may free a unique value that a new entity takes, so those that need no new entity go first.
    const updates = changes.filter((change) => !change.isNew).sort(byIdentifier);
    for (const { state, values, dependencies } of updates) {
      if (dependencies.size === 0) await this.#rows.update(state, values);
    }
    await this.#insert(changes.filter((change) => change.isNew));
    for (const { state, values, dependencies } of updates) {
      if (dependencies.size > 0) await this.#rows.update(state, values);
    }
    await this.#writeLinks(changes);
    for (const change of changes) this.#settle(change, identities);
  }

  async #insert(changes: readonly EntityChange[]): Promise<void> {
    const pending = new Map(changes.map((change) => [change.state, change]));
    const postponed = new Map<EntityState, ColumnValues>();
    let group: { state: EntityState; values: ColumnValues }[] = [];
    for (const state of inDependencyOrder(pending.keys(), (one) => [...pending.get(one)!.dependencies.values()])) {
      const { values, dependencies } = pending.get(state)!;
      // In a circle, the foreign key is set once the entity that it refers to exists.
      const early = [...dependencies].filter(([, target]) => pending.has(target)).map(([column]) => column);
      if (early.length > 0) postponed.set(state, new Map(early.map((column) => [column, values.get(column)!])));
      pending.delete(state);
      if (group.length === ROWS_PER_INSERT || (group.length > 0 && group[0]!.state.model !== state.model)) {
        await this.#rows.insert(group[0]!.state.model, group);
        group = [];
      }
      const nulls = early.map((column): [Column, SqlValue] => [column, null]);
      group.push({ state, values: early.length > 0 ? new Map([...values, ...nulls]) : values });
    }
    if (group.length > 0) await this.#rows.insert(group[0]!.state.model, group);
    for (const [state, values] of postponed) await this.#rows.update(state, values);
  }

  async #writeLinks(changes: readonly EntityChange[]): Promise<void> {
    const identifierOf = (entity: object): string => this.catalog.stateOf(entity).identifier;
    for (const { state, relations } of changes) {
      for (const { relation, added, removed } of relations) {
        for (const member of removed) await this.#rows.unlink(relation, state.identifier, identifierOf(member));
        for (const member of added) await this.#rows.link(relation, state.identifier, identifierOf(member));
      }
    }
  }

  /** Notes that the change is stored, until the transaction is rolled back. */
  #settle({ state, values, relations, isNew }: EntityChange, identities: IdentityMap): void {
    const { model, row: rowBefore } = state;
    const entity = state.entity as Dictionary;
    const version = versionColumnOf(model);
    const versionBefore = version && entity[model.versionProperty!];
    const undoRelations = relations.map((change) => settleRelation(state, change, this.loader));
    state.row = rowBefore
      ? [...rowBefore]
      : model.hierarchy.columns.map(({ index }) => (index ? null : state.identifier));
    for (const [column, value] of values) state.row[column.index] = value;
    if (version) entity[model.versionProperty!] = values.get(version);
    if (isNew) identities.add(state);
    this.database.afterRollback(() => {
      state.row = rowBefore;
      if (version) entity[model.versionProperty!] = versionBefore;
      if (isNew) identities.delete(state);
      for (const undo of undoRelations) undo();
    });
  }
}

/** Transactions that lock rows in the same order do not deadlock. */
function byIdentifier(one: EntityChange, other: EntityChange): number {
  return one.state.identifier < other.state.identifier ? -1 : 1;
}
