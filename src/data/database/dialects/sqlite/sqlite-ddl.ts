import type { Runner } from '../../driver.ts';
import { digitsOf, isIntegerType, isWidening, kindOf, timeLengthOf } from '../../schema/column-types.ts';
import { marked, narrowingOf } from '../../schema/data-loss.ts';
import { DRAFT_SUFFIX, isGeneratedName } from '../../schema/names.ts';
import { keysOnlyIn, onlyIn, SchemaStatements, type Alteration } from '../../schema/schema-statements.ts';
import { isTableConstraint, mentions } from '../../schema/table-text.ts';
import { keyOn, named, type Index, type Table, type TableColumn } from '../../schema/table.ts';
import { copyingExecutor } from './sqlite-table-copy.ts';

/** A foreign key has no statements of its own here: it is part of its table or column. */
export class SqliteDdl extends SchemaStatements {
  storedName(name: string): string {
    return name;
  }

  override executorOn(runner: Runner, isAdded: (index: string) => boolean): (sql: string) => Promise<void> {
    return copyingExecutor(runner, super.executorOn(runner, isAdded), isAdded);
  }

  override createTable(table: Table): string {
    return `${super.createTable(table)} ${table.options ?? ''}`.trimEnd();
  }

  protected override tableParts(table: Table): string[] {
    const keys = table.foreignKeys.map((key) => this.constraint(key));
    const parts = [...super.tableParts(table), ...keys, ...(table.otherParts ?? [])];
    return [...parts.filter((part) => !isTableConstraint(part)), ...parts.filter(isTableConstraint)];
  }

  protected override addColumn(table: Table, column: TableColumn): string {
    // SQLite refuses to add some kinds of column, such as a unique one.
    const statement = super.addColumn(table, { ...column, attributes: column.attributes?.replace(/\bUNIQUE\b/i, '') });
    const key = keyOn(table, column.name);
    return key ? `${statement} ${this.references(key)}` : statement;
  }

  protected override createIndex(table: Table, index: Index, options?: { ifNotExists?: boolean }): string {
    // The name that SQLite gave to a UNIQUE constraint is reserved.
    return super.createIndex(table, { ...index, name: index.name.replace(/^sqlite_/, '') }, options);
  }

  protected override addForeignKey(): string[] {
    return [];
  }

  protected override dropForeignKey(): string[] {
    return [];
  }

  protected finishAlteration(alteration: Alteration): string[] {
    const { from, to, added, changed, dropped } = alteration;
    const losesKey = keysOnlyIn(from, to).length > 0;
    const oldColumnGainsKey = keysOnlyIn(to, from).some((key) => !named(added, key.column));
    const losesConstraint = dropped.some((column) => column.attributes || partsWith(from, column).length > 0);
    if (changed.length > 0 || losesKey || oldColumnGainsKey || losesConstraint) return this.#copy(alteration);
    return this.changeIndexesAndDropColumns(alteration);
  }

  /**
   * SQLite cannot change a column or a key in place. Columns are dropped only after the copy, because SQLite then
   * refuses if a trigger or a view needs them.
   */
  #copy({ from, to, changed, dropped }: Alteration): string[] {
    const draft: Table = {
      ...to,
      name: to.name + DRAFT_SUFFIX,
      columns: [...to.columns, ...dropped.map((column) => ({ ...column, attributes: undefined }))],
      otherParts: onlyIn(
        to.otherParts,
        dropped.flatMap((column) => partsWith(from, column)),
      ),
    };
    const names = this.list(draft.columns.map(({ name }) => name));
    const values = draft.columns.map((column) => this.#converted(named(from.columns, column.name), column));
    const insert = `INSERT INTO ${this.quote(draft.name)} (${names}) SELECT ${values.join(', ')} FROM ${this.quote(to.name)}`;
    const obsolete = onlyIn(from.indexes, to.indexes).filter(
      ({ name }) => !isGeneratedName(name) && !name.startsWith('sqlite_'),
    );
    // Those that were made by hand are taken over from the database on which it runs.
    const created = to.indexes.filter((index) => isGeneratedName(index.name) || !from.indexes.includes(index));
    return [
      ...obsolete.map((index) => this.dropIndex(to, index)),
      this.createTable(draft),
      marked(
        insert,
        changed.flatMap((column) => narrowingOf(from, column)),
      ),
      this.dropTable(to),
      this.renameTable(draft.name, to.name),
      ...created.map((index) => this.createIndex(to, index, { ifNotExists: true })),
      ...dropped.map((column) => this.dropColumn(to, column)),
    ];
  }

  /** SQLite would keep a value as it is, in a column whose field cannot hold it. */
  #converted(old: TableColumn | undefined, { name, type }: TableColumn): string {
    const value = this.quote(name);
    if (!old || old.type === type) return value;
    if (kindOf(type) === 'time') return asTime(value, type);
    if (type === 'BLOB') return `CAST(${value} AS BLOB)`;
    if (old.type === 'BLOB') return `CAST(${value} AS TEXT)`;
    if (kindOf(old.type) !== 'number' || isWidening(old.type, type)) return value;
    if (kindOf(type) === 'boolean') return `${value} <> 0`;
    const [, fraction] = digitsOf(type);
    return fraction === Infinity || isIntegerType(old.type) ? value : `ROUND(${value}, ${fraction})`;
  }
}

/** Dates are compared as texts, so each must have the column's form. Other values stay, and stop the migration. */
function asTime(value: string, type: string): string {
  const text = `substr(strftime('%Y-%m-%d %H:%M:%f', ${value}), 1, ${timeLengthOf(type)})`;
  return `COALESCE(CASE WHEN ${value} LIKE '____-%' THEN ${text} END, ${value})`;
}

function partsWith({ otherParts = [] }: Table, column: TableColumn): string[] {
  return otherParts.filter((part) => isTableConstraint(part) && mentions(part, column.name));
}
