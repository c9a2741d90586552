import { SchemaStatements, type Alteration } from '../../schema/schema-statements.ts';
import type { ForeignKey, Index, Table, TableColumn } from '../../schema/table.ts';

const TABLE_OPTIONS = 'DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci ENGINE = InnoDB';

export class MariadbDdl extends SchemaStatements {
  override createTable(table: Table): string {
    return `${super.createTable(table)} ${TABLE_OPTIONS}`;
  }

  /** MySQL takes the default of a text column only as an expression. */
  protected override defaultOfAdded(column: TableColumn): string {
    const value = super.defaultOfAdded(column);
    return column.type.startsWith('LONG') ? `(${value})` : value;
  }

  protected finishAlteration(alteration: Alteration): string[] {
    const changes = alteration.changed.map((column) => this.alter(alteration.to, `MODIFY ${this.column(column)}`));
    return [...changes, ...this.changeIndexesAndDropColumns(alteration)];
  }

  protected override dropIndex(table: Table, index: Index): string {
    return `${super.dropIndex(table, index)} ON ${this.quote(table.name)}`;
  }

  protected override dropForeignKey(table: Table, key: ForeignKey): string[] {
    return [this.alter(table, `DROP FOREIGN KEY ${this.quote(key.name)}`)];
  }
}
