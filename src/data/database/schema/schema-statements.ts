import type { Engine } from '../connection-options.ts';
import { quoteName } from '../sql-text.ts';
import { fillerFor } from './column-types.ts';
import { named, type ForeignKey, type Index, type Table, type TableColumn } from './table.ts';

/** A table before and after. Parts that are the same object in both are unchanged. */
export interface TableChange {
  readonly from: Table | undefined;
  readonly to: Table | undefined;
}

const MARIADB_OPTIONS = ' DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci ENGINE = InnoDB';

/** Writes the SQL that changes tables. */
export class SchemaStatements {
  constructor(private readonly engine: Engine) {}

  between(changes: readonly TableChange[]): string[] {
    const isSqlite = this.engine === 'sqlite';
    // SQLite has its foreign keys inside of the table's own statements.
    const keys = (table: Table | undefined, other: Table | undefined): ForeignKey[] =>
      isSqlite ? [] : onlyIn(table?.foreignKeys, other?.foreignKeys);
    const dropKey = this.engine === 'mariadb' ? 'DROP FOREIGN KEY' : 'DROP CONSTRAINT';
    return [
      ...changes.flatMap(({ from, to }) =>
        keys(from, to).map((key) => this.#alter(from!, `${dropKey} ${this.#quote(key.name)}`)),
      ),
      ...changes.flatMap(({ from, to }) => {
        if (from && to) return this.#change(from, to);
        if (to) return [this.#createTable(to), ...to.indexes.map((index) => this.#createIndex(to, index))];
        return `DROP TABLE ${this.#quote(from!.name)}`;
      }),
      ...changes.flatMap(({ from, to }) =>
        keys(to, from).map((key) => this.#alter(to!, `ADD ${this.#constraint(key)}`)),
      ),
    ];
  }

  #change(from: Table, to: Table): string[] {
    const added = to.columns.filter((column) => !named(from.columns, column.name));
    const changed = onlyIn(to.columns, [...from.columns, ...added]);
    const dropped = from.columns.filter((column) => !named(to.columns, column.name));
    const statements = added.map((column) => this.#addColumn(to, column));
    for (const column of changed) {
      if (column.nullable || !named(from.columns, column.name)!.nullable) continue;
      const name = this.#quote(column.name);
      statements.push(`UPDATE ${this.#quote(to.name)} SET ${name} = ${fillerOf(column)} WHERE ${name} IS NULL`);
    }
    const isKeyChanged =
      onlyIn(from.foreignKeys, to.foreignKeys).length > 0 ||
      onlyIn(to.foreignKeys, from.foreignKeys).some((key) => !named(added, key.column));
    if (this.engine === 'sqlite' && (changed.length > 0 || isKeyChanged)) return [...statements, ...this.#rebuild(to)];
    // On MariaDB a foreign key needs an index at all times, so an old one goes last unless its name is needed.
    const [created, obsolete] = [onlyIn(to.indexes, from.indexes), onlyIn(from.indexes, to.indexes)];
    const replaced = obsolete.filter((index) => named(created, index.name));
    return [
      ...statements,
      ...changed.map((column) => this.#changeColumn(to, column)),
      ...replaced.map((index) => this.#dropIndex(to, index)),
      ...created.map((index) => this.#createIndex(to, index)),
      ...onlyIn(obsolete, replaced).map((index) => this.#dropIndex(to, index)),
      ...dropped.map((column) => this.#alter(to, `DROP COLUMN ${this.#quote(column.name)}`)),
    ];
  }

  /** SQLite cannot change a column or a key in place. */
  #rebuild(table: Table): string[] {
    const draft = { ...table, name: `${table.name}__draft` };
    const columns = this.#list(table.columns.map(({ name }) => name));
    return [
      this.#createTable(draft),
      `INSERT INTO ${this.#quote(draft.name)} (${columns}) SELECT ${columns} FROM ${this.#quote(table.name)}`,
      `DROP TABLE ${this.#quote(table.name)}`,
      this.#alter(draft, `RENAME TO ${this.#quote(table.name)}`),
      // The name that SQLite gave to a UNIQUE constraint is reserved.
      ...table.indexes.map((index) =>
        this.#createIndex(table, { ...index, name: index.name.replace(/^sqlite_/, '') }, true),
      ),
    ];
  }

  #createTable(table: Table): string {
    const parts = [
      ...table.columns.map((column) => this.#column(column, column.default)),
      `PRIMARY KEY (${this.#list(table.primaryKey)})`,
      ...(this.engine === 'sqlite' ? table.foreignKeys.map((key) => this.#constraint(key)) : []),
    ];
    const options = this.engine === 'mariadb' ? MARIADB_OPTIONS : '';
    return `CREATE TABLE ${this.#quote(table.name)} (\n  ${parts.join(',\n  ')}\n)${options}`;
  }

  #addColumn(table: Table, column: TableColumn): string {
    const key = this.engine === 'sqlite' ? table.foreignKeys.find((one) => one.column === column.name) : undefined;
    // MySQL takes the default of a text column only as an expression.
    const filler = column.type.startsWith('LONG') ? `(${fillerOf(column)})` : fillerOf(column);
    const definition = this.#column(column, column.nullable ? undefined : filler);
    return this.#alter(table, `ADD COLUMN ${definition}${key ? ` ${this.#references(key)}` : ''}`);
  }

  #changeColumn(table: Table, column: TableColumn): string {
    if (this.engine === 'mariadb') return this.#alter(table, `MODIFY ${this.#column(column)}`);
    const name = this.#quote(column.name);
    // A cast to VARCHAR would cut longer values without a word.
    const cast = column.type.startsWith('VARCHAR') ? '' : ` USING ${name}::${column.type}`;
    const steps = ['DROP DEFAULT', `TYPE ${column.type}${cast}`, `${column.nullable ? 'DROP' : 'SET'} NOT NULL`];
    return this.#alter(table, steps.map((step) => `ALTER ${name} ${step}`).join(', '));
  }

  #createIndex(table: Table, { name, columns, unique }: Index, isRestored = false): string {
    const kind = `${unique ? 'UNIQUE ' : ''}INDEX${isRestored ? ' IF NOT EXISTS' : ''}`;
    return `CREATE ${kind} ${this.#quote(name)} ON ${this.#quote(table.name)} (${this.#list(columns)})`;
  }

  #dropIndex(table: Table, { name }: Index): string {
    return `DROP INDEX ${this.#quote(name)}${this.engine === 'mariadb' ? ` ON ${this.#quote(table.name)}` : ''}`;
  }

  #column({ name, type, nullable }: TableColumn, fallback?: string): string {
    const parts = [this.#quote(name), type, nullable ? '' : 'NOT NULL', fallback ? `DEFAULT ${fallback}` : ''];
    return parts.filter(Boolean).join(' ');
  }

  #constraint(key: ForeignKey): string {
    return `CONSTRAINT ${this.#quote(key.name)} FOREIGN KEY (${this.#quote(key.column)}) ${this.#references(key)}`;
  }

  #references({ targetTable, targetColumn, onDelete }: ForeignKey): string {
    return `REFERENCES ${this.#quote(targetTable)} (${this.#quote(targetColumn)})${onDelete ? ` ON DELETE ${onDelete}` : ''}`;
  }

  #alter(table: Table, change: string): string {
    return `ALTER TABLE ${this.#quote(table.name)} ${change}`;
  }

  #list(names: readonly string[]): string {
    return names.map((name) => this.#quote(name)).join(', ');
  }

  #quote(name: string): string {
    return quoteName(this.engine, name);
  }
}

function fillerOf(column: TableColumn): string {
  return column.filler ?? fillerFor(column.type);
}

function onlyIn<T>(items: readonly T[] = [], others: readonly T[] = []): T[] {
  return items.filter((item) => !others.includes(item));
}
