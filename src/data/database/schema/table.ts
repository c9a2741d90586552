// A table in the terms of one engine, whether it exists or is wanted.

export interface TableColumn {
  readonly name: string;
  /** As it is written in SQL, in upper case and without spaces after commas. */
  readonly type: string;
  readonly nullable: boolean;
  /** An SQL expression. It is kept through changes, and never compared. */
  readonly default?: string | undefined;
  /** What else its definition says, such as a collation, a check or a comment. It is kept likewise. */
  readonly attributes?: string | undefined;
  /** What existing rows get if the column is added or stops being nullable. */
  readonly filler?: string | undefined;
  /** For a subclass's column, which is null in the rows of other classes: the classes that need a value in it. */
  readonly requiredFor?: readonly string[] | undefined;
  /** Set if it holds JSON or serialised data, which its type may not tell. */
  readonly structure?: 'json' | 'array' | undefined;
  /** For a back reference: the join table that held its collection before there was one. */
  readonly formerLinks?: Links | undefined;
  /** Where its links are by the time that it is dropped. */
  readonly movedTo?: string;
}

/** Where the members of a one-to-many collection are paired with their owners. */
export interface Links {
  readonly table: string;
  readonly member: string;
  readonly owner: string;
}

export interface Index {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
  /** Its name derives from a table or column that has been renamed, and may be needed again. */
  readonly isMisnamed?: boolean;
}

export interface ForeignKey {
  readonly name: string;
  readonly column: string;
  readonly targetTable: string;
  readonly targetColumn: string;
  readonly onDelete?: string | undefined;
  /** All that follows the target in its definition, if that is known. */
  readonly rules?: string | undefined;
  readonly isMisnamed?: boolean;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly TableColumn[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly Index[];
  readonly foreignKeys: readonly ForeignKey[];
  /** The other parts of its definition, such as checks and generated columns. */
  readonly otherParts?: readonly string[];
  /** What follows the parts. */
  readonly options?: string;
  /** Where its links are by the time that it is dropped. */
  readonly movedTo?: string;
  /** For the table of a topmost entity: where rows name their class, or would, and its own value first. */
  readonly discriminator?: { readonly column: string; readonly values: readonly string[] } | undefined;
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

export function withColumn(table: Table, column: TableColumn): Table {
  return { ...table, columns: table.columns.map((one) => (one.name === column.name ? column : one)) };
}

export function keyOn(table: Table, column: string): ForeignKey | undefined {
  return table.foreignKeys.find((key) => key.column === column);
}

export function isJoinTable(table: Table): boolean {
  return table.primaryKey.length === 2 && table.primaryKey.some((column) => keyOn(table, column));
}
