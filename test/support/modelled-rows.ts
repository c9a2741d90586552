// The rows that a database should have while its model changes. They are written and read in plain SQL.
import assert from 'node:assert/strict';
import type { Database } from '../../src/data/database/database.ts';
import { mapped, TYPES, type Entity, type Field } from './changing-model.ts';
import type { Random } from './generated.ts';

interface Row {
  readonly id: string;
  readonly entity: number;
  /** The table that it is in, which after a rename is not its entity's until the migration has run. */
  table: string;
  /** By the field's id. A relation's value is a list of identifiers. */
  readonly values: Map<number, unknown>;
}

const ID = 'persistence_object_identifier';

export class ModelledRows {
  readonly #rows: Row[] = [];
  #count = 0;

  constructor(
    private readonly database: Database,
    private readonly random: Random,
  ) {}

  /** Adds and changes rows as the program would. `mayLink` tells the relations that it can use. */
  async use(
    entities: readonly Entity[],
    mayLink: (owner: Entity, field: Field) => boolean = () => true,
  ): Promise<void> {
    const models = mapped(entities, this.database.dialect);
    for (const entity of entities) {
      const model = models.get(entity.id)!;
      const table = model.tables[0]!;
      const scalars = fieldsOf(entity, entities).filter(({ type }) => type);
      const write = (row: Row, field: Field): [string, unknown] => {
        const { column } = model.properties.get(field.name);
        row.values.set(field.id, TYPES[field.firstType!].value(++this.#count));
        return [column.name, column.codec.encode(row.values.get(field.id))];
      };
      const row = { id: `row${++this.#count}`, entity: entity.id, table, values: new Map() };
      const stored = Object.fromEntries([[ID, row.id], ...scalars.map((field) => write(row, field))]);
      if (model.hierarchy.discriminator) stored.dtype = model.discriminatorValue;
      if (await this.#insert(table, stored)) this.#rows.push(row);
      const changed = this.random.pick(this.#rows.filter((one) => one.entity === entity.id && one.table === table));
      if (changed && scalars.length > 0)
        await this.#update(table, ...write(changed, this.random.pick(scalars)), changed.id);
    }
    for (const entity of entities) {
      for (const field of entity.fields.filter((one) => one.relation && mayLink(entity, one))) {
        await this.#relink(entity, field, models.get(entity.id)!.properties.get(field.name).storage);
      }
    }
  }

  /** `isKept` tells the fields whose values should have lasted. */
  async verify(entities: readonly Entity[], isKept: (field: Field) => boolean = () => true): Promise<void> {
    const models = mapped(entities, this.database.dialect);
    for (const root of entities.filter(({ parent }) => !parent)) {
      const { tables, hierarchy } = models.get(root.id)!;
      const family = entities.filter(({ id, parent }) => [id, parent].includes(root.id));
      const rows = this.#rows.filter((row) => family.some(({ id }) => id === row.entity));
      // A statement that was prepared before would have the columns of then.
      const stored = await this.database.query(`SELECT *, ${++this.#count} AS turn FROM ${tables[0]}`);
      assert.deepEqual(stored.map((one) => one[ID]).sort(), rows.map(({ id }) => id).sort());
      for (const row of rows) {
        const [found, model] = [stored.find((one) => one[ID] === row.id)!, models.get(row.entity)!];
        row.table = tables[0]!;
        if (hierarchy.discriminator) assert.equal(found.dtype, model.discriminatorValue);
        for (const field of fieldsOf(
          family.find(({ id }) => id === row.entity)!,
          entities,
        ).filter(isKept)) {
          const { column, storage } = model.properties.get(field.name);
          const subject = `${field.name} of ${row.id}`;
          const value = column ? column.codec.decode(found[column.name]) : await this.#linksOf(row, storage);
          if (row.values.has(field.id)) assert.deepEqual([subject, value], [subject, row.values.get(field.id)]);
          else if (value !== null)
            assert.deepEqual([subject, value], [subject, column ? TYPES[field.type!].empty : []]);
        }
      }
    }
  }

  /** Gives a random member a random owner, or takes it away from one. */
  async #relink(entity: Entity, field: Field, storage): Promise<void> {
    const rowsOf = (id: number): Row[] => this.#rows.filter((row) => row.entity === id);
    const [owner, member] = [this.random.pick(rowsOf(entity.id)), this.random.pick(rowsOf(field.target!))];
    if (!owner || !member) return;
    const membersOf = (row: Row): string[] => (row.values.get(field.id) as string[]) ?? [];
    const isLinked = !membersOf(owner).includes(member.id);
    const losing = field.relation === 'oneToMany' ? rowsOf(entity.id) : [owner];
    for (const row of losing) {
      row.values.set(
        field.id,
        membersOf(row).filter((id) => id !== member.id && storage.kind !== 'column'),
      );
    }
    if (isLinked) owner.values.set(field.id, [...membersOf(owner), member.id].sort());
    const { kind, column, table, ownerColumn, targetColumn } = storage;
    if (kind === 'column') return this.#update(column.table, column.name, isLinked ? member.id : null, owner.id);
    if (kind === 'inverseColumn') return this.#update(column.table, column.name, isLinked ? owner.id : null, member.id);
    const owners = losing.map(({ id }) => `'${id}'`).join();
    await this.database.execute(`DELETE FROM ${table} WHERE ${targetColumn} = ? AND ${ownerColumn} IN (${owners})`, [
      member.id,
    ]);
    if (isLinked) assert.ok(await this.#insert(table, { [ownerColumn]: owner.id, [targetColumn]: member.id }));
  }

  async #linksOf(row: Row, { kind, column, table = column.table, ownerColumn, targetColumn }): Promise<string[]> {
    const [owner, member] = { column: [ID, column?.name], inverseColumn: [column?.name, ID] }[kind] ?? [
      ownerColumn,
      targetColumn,
    ];
    const sql = `SELECT ${member} AS id FROM ${table} WHERE ${owner} = ? AND ${member} IS NOT NULL`;
    return (await this.database.query<{ id: string }>(sql, [row.id])).map(({ id }) => id).sort();
  }

  /** False if the column of a field that is gone needs a value, as it may until the migration has run. */
  async #insert(table: string, row: Record<string, unknown>): Promise<boolean> {
    return this.database.insertIfAbsent(table, row).catch((error) => {
      if (/not.null|default value/i.test(`${error.message} ${error.cause?.message}`)) return false;
      throw error;
    });
  }

  async #update(table: string, column: string, value: unknown, id: string): Promise<void> {
    assert.equal(await this.database.execute(`UPDATE ${table} SET ${column} = ? WHERE ${ID} = ?`, [value, id]), 1);
  }
}

function fieldsOf(entity: Entity, entities: readonly Entity[]): Field[] {
  return [...(entities.find(({ id }) => id === entity.parent)?.fields ?? []), ...entity.fields];
}
