import type { Dialect } from '../dialects/dialect.ts';
import { fillerFor, sqlTypeOf } from './column-types.ts';
import { constraintNameOf } from './names.ts';
import type { TableDefinition, TypedColumn } from './table-definition.ts';
import { named, type ForeignKey, type Index, type Links, type Table, type TableColumn } from './table.ts';

const EMPTY_VALUES: Partial<Record<TypedColumn['type'], string>> = { json: '[]', array: 'a:0:{}' };

/** What the rows get that are there before a column. */
interface OldRows {
  readonly text?: string | undefined;
  readonly requiredFor?: readonly string[] | undefined;
  readonly formerLinks?: Links | undefined;
}

export type Key = readonly [table: string, column: string];

/** A table in the terms of one engine. One that is in those terms already stays as it is. */
export function tableOf(dialect: Dialect, table: TableDefinition | Table): Table {
  if ('foreignKeys' in table) return table;
  const draft = new TableDraft(dialect, table.name, table.primaryKey);
  for (const [column, definition] of Object.entries(table.columns)) draft.addColumn(column, definition);
  for (const index of table.indexes ?? []) draft.addIndex(index.columns, index.unique);
  return draft;
}

/** A table that is put together column by column. */
export class TableDraft implements Table {
  readonly columns: TableColumn[] = [];
  readonly indexes: Index[] = [];
  readonly foreignKeys: ForeignKey[] = [];
  discriminator: Table['discriminator'];

  constructor(
    private readonly dialect: Dialect,
    readonly name: string,
    readonly primaryKey: readonly string[],
  ) {}

  addColumn(name: string, definition: TypedColumn, forOldRows: OldRows = {}): void {
    if (named(this.columns, name)) return;
    const type = sqlTypeOf(this.dialect.columnTypes, definition);
    const { text = EMPTY_VALUES[definition.type], ...origins } = forOldRows;
    const filler = text === undefined ? fillerFor(type) : this.dialect.ddl.literal(text);
    const structure = definition.type === 'json' || definition.type === 'array' ? definition.type : undefined;
    this.columns.push({ name, type, nullable: definition.nullable ?? false, filler, structure, ...origins });
    if (definition.unique) this.addIndex([name], true);
  }

  addIndex(columns: readonly string[], unique = false, name?: string): void {
    const isKey = columns.join() === this.primaryKey.slice(0, unique ? undefined : columns.length).join();
    const isKnown = this.indexes.some((index) => index.columns.join() === columns.join() && (index.unique || !unique));
    if (isKey || isKnown || columns.length === 0) return;
    this.indexes.push({ name: name ?? constraintNameOf(unique ? 'uniq' : 'idx', this.name, columns), columns, unique });
  }

  addForeignKey(column: string, [targetTable, targetColumn]: Key, onDelete: string | undefined): void {
    const name = constraintNameOf('fk', this.name, [column]);
    if (named(this.foreignKeys, name)) return;
    this.foreignKeys.push({ name, column, targetTable, targetColumn, onDelete });
    this.addIndex([column]);
  }
}
