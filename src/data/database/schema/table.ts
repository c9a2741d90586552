// A table in the terms of one engine, whether it exists or is wanted.

export interface TableColumn {
  readonly name: string;
  /** As it is written in SQL, in upper case and without spaces after commas. */
  readonly type: string;
  readonly nullable: boolean;
  /** An SQL expression. Only kept where a table has to be rebuilt, and never compared. */
  readonly default?: string | undefined;
  /** What existing rows get if the column is added or stops being nullable. */
  readonly filler?: string;
}

export interface Index {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
}

export interface ForeignKey {
  readonly name: string;
  readonly column: string;
  readonly targetTable: string;
  readonly targetColumn: string;
  readonly onDelete?: string | undefined;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly TableColumn[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly Index[];
  readonly foreignKeys: readonly ForeignKey[];
}

export function named<T extends { readonly name: string }>(items: readonly T[], name: string): T | undefined {
  return items.find((item) => item.name === name);
}

/** The table without some columns, and without the indexes and keys that use them. */
export function withoutColumns(table: Table, isLeftOut: (column: string) => boolean): Table {
  return {
    ...table,
    columns: table.columns.filter(({ name }) => !isLeftOut(name)),
    indexes: table.indexes.filter(({ columns }) => !columns.some(isLeftOut)),
    foreignKeys: table.foreignKeys.filter(({ column }) => !isLeftOut(column)),
  };
}
