import { SchemaStatements, type Alteration } from '../../schema/schema-statements.ts';
import type { Table, TableColumn } from '../../schema/table.ts';

export class PostgresqlDdl extends SchemaStatements {
  protected finishAlteration(alteration: Alteration): string[] {
    const changes = alteration.changed.map((column) => this.#changeColumn(alteration.to, column));
    return [...changes, ...this.changeIndexesAndDropColumns(alteration)];
  }

  #changeColumn(table: Table, column: TableColumn): string {
    const name = this.quote(column.name);
    // A cast to VARCHAR would cut longer values without a word.
    const cast = column.type.startsWith('VARCHAR') ? '' : ` USING ${name}::${column.type}`;
    const steps = ['DROP DEFAULT', `TYPE ${column.type}${cast}`, `${column.nullable ? 'DROP' : 'SET'} NOT NULL`];
    return this.alter(table, steps.map((step) => `ALTER ${name} ${step}`).join(', '));
  }
}
