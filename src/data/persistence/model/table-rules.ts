import type { Table } from '../../database/index.ts';
import { columnsOf, identifierColumnOf, type Column, type EntityModel } from './entity-model.ts';

export interface UniqueKey {
  /** The same for all classes that share the index. */
  readonly name: string;
  readonly columns: readonly Column[];
}

/** What the tables demand of each single statement. */
export class TableRules {
  #byName: ReadonlyMap<string, Table> | undefined;
  readonly #uniqueKeys = new Map<EntityModel, UniqueKey[]>();

  /** @param tables Is not called until something is written. */
  constructor(private readonly tables: () => readonly Table[]) {}

  get #tables(): ReadonlyMap<string, Table> {
    return (this.#byName ??= new Map(this.tables().map((table) => [table.name, table])));
  }

  allowsNull({ table, name }: Column): boolean {
    return this.#tables.get(table)!.columns.some((column) => column.name === name && column.nullable);
  }

  hasForeignKey({ table, name }: Column): boolean {
    return this.#tables.get(table)!.foreignKeys.some((key) => key.column === name);
  }

  /** The primary key too. */
  uniqueKeysOf(model: EntityModel): readonly UniqueKey[] {
    if (!this.#uniqueKeys.has(model)) this.#uniqueKeys.set(model, this.#findUniqueKeys(model));
    return this.#uniqueKeys.get(model)!;
  }

  #findUniqueKeys(model: EntityModel): UniqueKey[] {
    const own = [...model.properties.values()].flatMap(columnsOf);
    const indexes = model.tables.flatMap((table) =>
      this.#tables.get(table)!.indexes.flatMap((index) => {
        const columns = index.columns.flatMap(
          (name) => own.find((one) => one.table === table && one.name === name) ?? [],
        );
        const applies = index.unique && columns.length === index.columns.length;
        return applies ? [{ name: `${table} ${index.name}`, columns }] : [];
      }),
    );
    return [{ name: model.tables[0]!, columns: [identifierColumnOf(model)] }, ...indexes];
  }
}
