import type { Dictionary } from '../../../base/values/index.ts';
import { placeholders, type Database, type SqlValue } from '../../database/index.ts';
import type { EntityState } from '../entity-state.ts';
import { persistenceError } from '../errors.ts';
import { identifierColumnOf, type Column, type EntityModel, type Field, type Relation } from '../model/entity-model.ts';

export type ColumnValues = ReadonlyMap<Column, SqlValue>;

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

  /** If the values hold a new version, the row must still have the entity's. */
  async update(state: EntityState, values: ColumnValues): Promise<void> {
    const version = versionColumnOf(state.model);
    for (const table of state.model.tables) {
      const columns = [...values.keys()].filter((column) => column.table === table);
      if (columns.length === 0) continue;
      const assignments = columns.map((column) => `${this.#quote(column.name)} = ?`).join(', ');
      const where = this.#where(state, columns.includes(version!) ? version : undefined);
      const sql = `UPDATE ${this.#quote(table)} SET ${assignments} WHERE ${where.sql}`;
      const parameters = [...columns.map((column) => values.get(column)!), ...where.parameters];
      if ((await this.database.run('count', sql, parameters)) === 0) throw stale(state);
    }
  }

  async delete(state: EntityState): Promise<void> {
    const version = versionColumnOf(state.model);
    for (const table of state.model.tables.toReversed()) {
      const isChecked = version?.table === table;
      const where = this.#where(state, isChecked ? version : undefined);
      const sql = `DELETE FROM ${this.#quote(table)} WHERE ${where.sql}`;
      if ((await this.database.run('count', sql, where.parameters)) === 0 && isChecked) throw stale(state);
    }
  }

  async link({ storage, isShared }: Relation, owner: string, target: string): Promise<void> {
    if (storage.kind !== 'joinTable') return;
    if (!isShared) await this.deleteWhere(storage.table, { [storage.targetColumn]: target });
    await this.database.insertIfAbsent(storage.table, { [storage.ownerColumn]: owner, [storage.targetColumn]: target });
  }

  async unlink({ storage }: Relation, owner: string, target: string): Promise<void> {
    if (storage.kind !== 'joinTable') return;
    await this.deleteWhere(storage.table, { [storage.ownerColumn]: owner, [storage.targetColumn]: target });
  }

  async deleteWhere(table: string, values: Dictionary<string>): Promise<void> {
    const conditions = Object.keys(values).map((name) => `${this.#quote(name)} = ?`);
    const sql = `DELETE FROM ${this.#quote(table)} WHERE ${conditions.join(' AND ')}`;
    await this.database.run('count', sql, Object.values(values));
  }

  async hasRow(table: string, column: string, value: string): Promise<boolean> {
    const sql = `SELECT 1 FROM ${this.#quote(table)} WHERE ${this.#quote(column)} = ? LIMIT 1`;
    return (await this.database.run('arrays', sql, [value])).length > 0;
  }

  #where(state: EntityState, version: Column | undefined): { sql: string; parameters: SqlValue[] } {
    const sql = `${this.#quote(identifierColumnOf(state.model).name)} = ?`;
    if (version === undefined) return { sql, parameters: [state.identifier] };
    return { sql: `${sql} AND ${this.#quote(version.name)} = ?`, parameters: [state.identifier, versionOf(state)] };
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
