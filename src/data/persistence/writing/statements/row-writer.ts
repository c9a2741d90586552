import type { Dictionary } from '../../../../base/values/index.ts';
import { placeholders, type Database, type SqlValue } from '../../../database/index.ts';
import type { EntityState } from '../../entity-state.ts';
import { persistenceError } from '../../errors.ts';
import {
  identifierColumnOf,
  type Column,
  type EntityModel,
  type Field,
  type Relation,
} from '../../model/entity-model.ts';
import { inBatches } from '../../reading/batches.ts';
import { StatementBuilder } from '../../reading/statement-builder.ts';

export type ColumnValues = ReadonlyMap<Column, SqlValue>;

const NO_VALUES: ColumnValues = new Map();

/** The statements that write entities. They run in the transaction of the caller. */
export class RowWriter {
  constructor(private readonly database: Database) {}

  /** The entities are of one class, and their values list the same columns. */
  async insert(model: EntityModel, entities: readonly { state: EntityState; values: ColumnValues }[]): Promise<void> {
    for (const table of model.tables) {
      const columns = [...entities[0]!.values.keys()].filter((column) => column.table === table);
      const names = [identifierColumnOf(model), ...columns].map((column) => this.#quote(column.name));
      const rows = entities.map(() => `(${placeholders(names.length)})`).join(', ');
      const parameters = entities.flatMap(({ state, values }) => [
        state.identifier,
        ...columns.map((one) => values.get(one)!),
      ]);
      await this.database.run(
        'count',
        `INSERT INTO ${this.#quote(table)} (${names.join(', ')}) VALUES ${rows}`,
        parameters,
      );
    }
  }

  /**
   * If the values hold a new version, the row must still have the entity's. Returns false if it lacks the expected
   * values, in which case it is left as it is.
   */
  async update(state: EntityState, values: ColumnValues, expected: ColumnValues = NO_VALUES): Promise<boolean> {
    const version = versionColumnOf(state.model);
    // The row with the version comes last, so that a second attempt still finds the old one.
    const tables = state.model.tables.filter((table) => expected.size === 0 || table !== version?.table);
    for (const table of new Set([...tables, ...state.model.tables])) {
      const columns = [...values.keys()].filter((column) => column.table === table);
      if (columns.length === 0) continue;
      const assignments = columns.map((column) => `${this.#quote(column.name)} = ?`).join(', ');
      const conditions = new Map([...expected].filter(([column]) => column.table === table));
      const isExpecting = conditions.size > 0;
      if (columns.includes(version!)) conditions.set(version!, versionOf(state));
      const where = this.#where(state, conditions);
      const sql = `UPDATE ${this.#quote(table)} SET ${assignments} WHERE ${where.sql}`;
      const parameters = [...columns.map((column) => values.get(column)!), ...where.parameters];
      if ((await this.database.run('count', sql, parameters)) > 0) continue;
      if (isExpecting) return false;
      throw stale(state);
    }
    return true;
  }

  /** The entities are of one class. If that has a version, there is only one. */
  async delete(states: readonly EntityState[]): Promise<void> {
    const state = states[0]!;
    const version = versionColumnOf(state.model);
    for (const table of state.model.tables.toReversed()) {
      if (version?.table !== table) {
        await this.deleteAll(table, identifierColumnOf(state.model).name, states);
        continue;
      }
      const where = this.#where(state, new Map([[version, versionOf(state)]]));
      const sql = `DELETE FROM ${this.#quote(table)} WHERE ${where.sql}`;
      if ((await this.database.run('count', sql, where.parameters)) === 0) throw stale(state);
    }
  }

  /** Deletes the rows whose column names one of the entities. */
  async deleteAll(table: string, column: string, states: readonly EntityState[]): Promise<void> {
    for (const batch of inBatches(states)) {
      const builder = new StatementBuilder(this.database);
      const list = builder.bindList(batch.map((state) => state.identifier));
      const { sql, parameters } = builder.finish(
        `DELETE FROM ${this.#quote(table)} WHERE ${this.#quote(column)} IN ${list}`,
      );
      await this.database.run('count', sql, parameters);
    }
  }

  /** A one-to-many join table has one row for each member. */
  async takeFromOwner({ storage, isShared }: Relation, member: EntityState): Promise<void> {
    if (storage.kind !== 'joinTable' || isShared || !member.row) return;
    await this.deleteAll(storage.table, storage.targetColumn, [member]);
  }

  async link({ storage }: Relation, owner: string, target: string): Promise<void> {
    if (storage.kind !== 'joinTable') return;
    await this.database.insertIfAbsent(storage.table, { [storage.ownerColumn]: owner, [storage.targetColumn]: target });
  }

  async unlink({ storage }: Relation, owner: string, target: string): Promise<void> {
    if (storage.kind !== 'joinTable') return;
    const where = `${this.#quote(storage.ownerColumn)} = ? AND ${this.#quote(storage.targetColumn)} = ?`;
    await this.database.run('count', `DELETE FROM ${this.#quote(storage.table)} WHERE ${where}`, [owner, target]);
  }

  #where(state: EntityState, expected: ColumnValues): { sql: string; parameters: SqlValue[] } {
    const all: [Column, SqlValue][] = [[identifierColumnOf(state.model), state.identifier], ...expected];
    const conditions = all.map(([{ name }, value]) => `${this.#quote(name)} ${value === null ? 'IS NULL' : '= ?'}`);
    return { sql: conditions.join(' AND '), parameters: all.map(([, value]) => value).filter((one) => one !== null) };
  }

  #quote(name: string): string {
    return this.database.quote(name);
  }
}

export function versionColumnOf({ versionProperty, properties }: EntityModel): Column | undefined {
  return versionProperty === undefined ? undefined : (properties.get(versionProperty) as Field).column;
}

/** The field's value rather than the one that was read, so that a form can carry the version that it showed. */
export function versionOf({ entity, model }: EntityState): number {
  return Number((entity as Dictionary)[model.versionProperty!]) || 0;
}

function stale({ model }: EntityState): Error {
  return persistenceError('ENTITY_STALE', `The ${model.type.name} has been changed or removed by someone else.`);
}
