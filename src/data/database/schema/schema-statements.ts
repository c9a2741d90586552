import { fillerFor } from './column-types.ts';
import { named, type ForeignKey, type Index, type Table, type TableColumn } from './table.ts';

/** A table before and after. Parts that are the same object in both are unchanged. */
export interface TableChange {
  readonly from: Table | undefined;
  readonly to: Table | undefined;
}

/** What happens to the columns of a table that stays. */
export interface Alteration {
  readonly from: Table;
  readonly to: Table;
  readonly added: readonly TableColumn[];
  readonly changed: readonly TableColumn[];
  readonly dropped: readonly TableColumn[];
}

/** Writes the SQL that changes tables. Each dialect overrides what its engine writes differently. */
export abstract class SchemaStatements {
  constructor(protected readonly quote: (name: string) => string) {}

  between(changes: readonly TableChange[]): string[] {
    return [
      ...changes.flatMap(({ from, to }) => keysOnlyIn(from, to).flatMap((key) => this.dropForeignKey(from!, key))),
      ...changes.flatMap(({ from, to }) => {
        if (from && to) return this.#changeTable(from, to);
        if (to) return [this.createTable(to), ...to.indexes.map((index) => this.createIndex(to, index))];
        return this.dropTable(from!);
      }),
      ...changes.flatMap(({ from, to }) => keysOnlyIn(to, from).flatMap((key) => this.addForeignKey(to!, key))),
    ];
  }

  /** Without its indexes. */
  createTable(table: Table): string {
    return `CREATE TABLE ${this.quote(table.name)} (\n  ${this.tableParts(table).join(',\n  ')}\n)`;
  }

  protected tableParts(table: Table): string[] {
    const columns = table.columns.map((column) => this.column(column, column.default));
    return [...columns, `PRIMARY KEY (${this.list(table.primaryKey)})`];
  }

  protected dropTable(table: Table): string {
    return `DROP TABLE ${this.quote(table.name)}`;
  }

  protected addColumn(table: Table, column: TableColumn): string {
    const fallback = column.nullable ? undefined : this.defaultOfAdded(column);
    return this.alter(table, `ADD COLUMN ${this.column(column, fallback)}`);
  }

  protected defaultOfAdded(column: TableColumn): string {
    return fillerOf(column);
  }

  /** All that is left to do once the new columns are there, and those that need a value have one. */
  protected abstract finishAlteration(alteration: Alteration): string[];

  protected changeIndexesAndDropColumns({ from, to, dropped }: Alteration): string[] {
    const created = onlyIn(to.indexes, from.indexes);
    const obsolete = onlyIn(from.indexes, to.indexes);
    // A foreign key may need an index at all times, so an old one goes last unless its name is needed.
    const replaced = obsolete.filter((index) => named(created, index.name));
    return [
      ...replaced.map((index) => this.dropIndex(to, index)),
      ...created.map((index) => this.createIndex(to, index)),
      ...onlyIn(obsolete, replaced).map((index) => this.dropIndex(to, index)),
      ...dropped.map((column) => this.alter(to, `DROP COLUMN ${this.quote(column.name)}`)),
    ];
  }

  protected createIndex(table: Table, { name, columns, unique }: Index, { ifNotExists = false } = {}): string {
    const kind = `${unique ? 'UNIQUE ' : ''}INDEX${ifNotExists ? ' IF NOT EXISTS' : ''}`;
    return `CREATE ${kind} ${this.quote(name)} ON ${this.quote(table.name)} (${this.list(columns)})`;
  }

  protected dropIndex(_table: Table, index: Index): string {
    return `DROP INDEX ${this.quote(index.name)}`;
  }

  protected addForeignKey(table: Table, key: ForeignKey): string[] {
    return [this.alter(table, `ADD ${this.constraint(key)}`)];
  }

  protected dropForeignKey(table: Table, key: ForeignKey): string[] {
    return [this.alter(table, `DROP CONSTRAINT ${this.quote(key.name)}`)];
  }

  protected column({ name, type, nullable }: TableColumn, fallback?: string): string {
    const parts = [this.quote(name), type, nullable ? '' : 'NOT NULL', fallback ? `DEFAULT ${fallback}` : ''];
    return parts.filter(Boolean).join(' ');
  }

  protected constraint(key: ForeignKey): string {
    return `CONSTRAINT ${this.quote(key.name)} FOREIGN KEY (${this.quote(key.column)}) ${this.references(key)}`;
  }

  protected references({ targetTable, targetColumn, onDelete }: ForeignKey): string {
    const rule = onDelete ? ` ON DELETE ${onDelete}` : '';
    return `REFERENCES ${this.quote(targetTable)} (${this.quote(targetColumn)})${rule}`;
  }

  protected alter(table: Table, change: string): string {
    return `ALTER TABLE ${this.quote(table.name)} ${change}`;
  }

  protected list(names: readonly string[]): string {
    return names.map((name) => this.quote(name)).join(', ');
  }

  #changeTable(from: Table, to: Table): string[] {
    const added = to.columns.filter((column) => !named(from.columns, column.name));
    const changed = onlyIn(to.columns, [...from.columns, ...added]);
    const dropped = from.columns.filter((column) => !named(to.columns, column.name));
    const newlyRequired = changed.filter((column) => !column.nullable && named(from.columns, column.name)!.nullable);
    return [
      ...added.map((column) => this.addColumn(to, column)),
      ...newlyRequired.map((column) => this.#fillColumn(to, column)),
      ...this.finishAlteration({ from, to, added, changed, dropped }),
    ];
  }

  #fillColumn(table: Table, column: TableColumn): string {
    const name = this.quote(column.name);
    return `UPDATE ${this.quote(table.name)} SET ${name} = ${fillerOf(column)} WHERE ${name} IS NULL`;
  }
}

export function keysOnlyIn(table: Table | undefined, other: Table | undefined): ForeignKey[] {
  return onlyIn(table?.foreignKeys, other?.foreignKeys);
}

function fillerOf(column: TableColumn): string {
  return column.filler ?? fillerFor(column.type);
}

function onlyIn<T>(items: readonly T[] = [], others: readonly T[] = []): T[] {
  return items.filter((item) => !others.includes(item));
}
