import { keysOnlyIn, SchemaStatements, type Alteration } from '../../schema/schema-statements.ts';
import { named, type Table, type TableColumn } from '../../schema/table.ts';

/** A foreign key has no statements of its own here: it is part of its table or column. */
export class SqliteDdl extends SchemaStatements {
  protected override tableParts(table: Table): string[] {
    return [...super.tableParts(table), ...table.foreignKeys.map((key) => this.constraint(key))];
  }

  protected override addColumn(table: Table, column: TableColumn): string {
    const statement = super.addColumn(table, column);
    const key = table.foreignKeys.find((one) => one.column === column.name);
    return key ? `${statement} ${this.references(key)}` : statement;
  }

  protected override addForeignKey(): string[] {
    return [];
  }

  protected override dropForeignKey(): string[] {
    return [];
  }

  protected finishAlteration(alteration: Alteration): string[] {
    const { from, to, added, changed } = alteration;
    const losesKey = keysOnlyIn(from, to).length > 0;
    const oldColumnGainsKey = keysOnlyIn(to, from).some((key) => !named(added, key.column));
    if (changed.length > 0 || losesKey || oldColumnGainsKey) return this.#rebuild(to);
    return this.changeIndexesAndDropColumns(alteration);
  }

  /** SQLite cannot change a column or a key in place. */
  #rebuild(table: Table): string[] {
    const draft = { ...table, name: `${table.name}__draft` };
    const columns = this.list(table.columns.map(({ name }) => name));
    // The name that SQLite gave to a UNIQUE constraint is reserved.
    const indexes = table.indexes.map((index) => ({ ...index, name: index.name.replace(/^sqlite_/, '') }));
    return [
      this.createTable(draft),
      `INSERT INTO ${this.quote(draft.name)} (${columns}) SELECT ${columns} FROM ${this.quote(table.name)}`,
      this.dropTable(table),
      this.alter(draft, `RENAME TO ${this.quote(table.name)}`),
      ...indexes.map((index) => this.createIndex(table, index, { ifNotExists: true })),
    ];
  }
}
