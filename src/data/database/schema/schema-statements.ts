import type { Runner } from '../driver.ts';
import { runObserved } from '../query-events.ts';
import { fillerFor, kindOf } from './column-types.ts';
import { droppingOf, marked } from './data-loss.ts';
import { isGeneratedName } from './names.ts';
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

  /** The name under which the engine keeps a table or column. `others` are the names beside it. */
  abstract storedName(name: string, others: readonly string[]): string;

  /** Runs statements one after another. A copy of a table keeps the indexes that `isAdded` names too. */
  executorOn(runner: Runner, _isAdded: (index: string) => boolean): (sql: string) => Promise<void> {
    return async (sql) => void (await runObserved(runner, 'script', sql, []));
  }

  literal(text: string): string {
    return `'${text.replaceAll("'", "''")}'`;
  }

  renameTable(from: string, to: string): string {
    return `ALTER TABLE ${this.quote(from)} RENAME TO ${this.quote(to)}`;
  }

  renameColumn(table: string, from: string, to: string): string {
    return `ALTER TABLE ${this.quote(table)} RENAME COLUMN ${this.quote(from)} TO ${this.quote(to)}`;
  }

  /** Those that drop or narrow data start with a comment that says so. */
  between(changes: readonly TableChange[]): string[] {
    return [
      ...changes.flatMap(({ from, to }) => keysOnlyIn(from, to).flatMap((key) => this.dropForeignKey(from!, key))),
      ...changes.flatMap(({ from, to }) => {
        if (from && to) return this.#changeTable(from, to);
        if (to) return [this.createTable(to), ...to.indexes.map((index) => this.createIndex(to, index))];
        return marked(this.dropTable(from!), [droppingOf(`table ${from!.name}`, from!.movedTo)]);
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
    return column.default ?? fillerOf(column);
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
      ...dropped.map((column) => this.dropColumn(to, column)),
    ];
  }

  protected dropColumn(table: Table, { name, movedTo }: TableColumn): string {
    const loss = droppingOf(`column ${table.name}.${name}`, movedTo);
    return marked(this.alter(table, `DROP COLUMN ${this.quote(name)}`), [loss]);
  }

  protected createIndex(table: Table, { name, columns, unique }: Index, { ifNotExists = false } = {}): string {
    const kind = `${unique ? 'UNIQUE ' : ''}INDEX${ifNotExists ? ' IF NOT EXISTS' : ''}`;
    return `CREATE ${kind} ${this.quote(name)} ON ${this.quote(table.name)} (${this.list(columns)})`;
  }

  /** One that was made by hand may be on this database alone. */
  protected dropIndex(_table: Table, { name }: Index): string {
    return `DROP INDEX ${isGeneratedName(name) ? '' : 'IF EXISTS '}${this.quote(name)}`;
  }

  protected addForeignKey(table: Table, key: ForeignKey): string[] {
    return [this.alter(table, `ADD ${this.constraint(key)}`)];
  }

  protected dropForeignKey(table: Table, key: ForeignKey): string[] {
    return [this.alter(table, `DROP CONSTRAINT ${this.quote(key.name)}`)];
  }

  protected column({ name, type, nullable, attributes }: TableColumn, fallback?: string): string {
    const parts = [this.quote(name), type, !nullable && 'NOT NULL', fallback && `DEFAULT ${fallback}`, attributes];
    return parts.filter(Boolean).join(' ');
  }

  protected constraint(key: ForeignKey): string {
    return `CONSTRAINT ${this.quote(key.name)} FOREIGN KEY (${this.quote(key.column)}) ${this.references(key)}`;
  }

  protected references({ targetTable, targetColumn, onDelete, rules }: ForeignKey): string {
    const rule = rules ?? (onDelete ? ` ON DELETE ${onDelete}` : '');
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
    return [
      ...added.map((column) => this.addColumn(to, column)),
      ...added.flatMap((column) => this.#fillSubclasses(from, to, column)),
      ...changed.flatMap((column) => this.#fillColumn(to, named(from.columns, column.name)!, column)),
      ...this.finishAlteration({ from, to, added, changed, dropped }),
    ];
  }

  #fillSubclasses(from: Table, { name: table, discriminator, indexes }: Table, column: TableColumn): string[] {
    if (!discriminator || indexes.some(({ unique, columns }) => unique && columns.includes(column.name))) return [];
    const stored = discriminator.values.slice(0, named(from.columns, discriminator.column) ? undefined : 1);
    const classes = stored.filter((value) => column.requiredFor?.includes(value)).map((value) => this.literal(value));
    if (classes.length === 0) return [];
    const name = this.quote(column.name);
    const condition = `${name} IS NULL AND ${this.quote(discriminator.column)} IN (${classes.join(', ')})`;
    return [`UPDATE ${this.quote(table)} SET ${name} = ${fillerOf(column)} WHERE ${condition}`];
  }

  /** Neither null nor an empty text can be converted to a number, a date or JSON. */
  #fillColumn(table: Table, old: TableColumn, column: TableColumn): string[] {
    const name = this.quote(column.name);
    const update = (value: string, condition: string): string =>
      `UPDATE ${this.quote(table.name)} SET ${name} = ${value} WHERE ${condition}`;
    const wasText = kindOf(old.type) === 'text' && !old.type.startsWith('JSON');
    const isParsed = column.structure || column.type.startsWith('JSON') || !/text|other/.test(kindOf(column.type));
    const filler = wasText || kindOf(old.type) === kindOf(column.type) ? fillerOf(column) : fillerFor(old.type);
    const statements = old.nullable && !column.nullable ? [update(filler, `${name} IS NULL`)] : [];
    if (!wasText || !isParsed || old.type === column.type) return statements;
    return [...statements, update(old.nullable && column.nullable ? 'NULL' : filler, `${name} = ''`)];
  }
}

export function keysOnlyIn(table: Table | undefined, other: Table | undefined): ForeignKey[] {
  return onlyIn(table?.foreignKeys, other?.foreignKeys);
}

function fillerOf(column: TableColumn): string {
  return column.filler ?? fillerFor(column.type);
}

export function onlyIn<T>(items: readonly T[] = [], others: readonly T[] = []): T[] {
  return items.filter((item) => !others.includes(item));
}
