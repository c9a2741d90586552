import { marked, narrowingOf } from '../../schema/data-loss.ts';
import { shortened } from '../../schema/names.ts';
import { SchemaStatements, type Alteration } from '../../schema/schema-statements.ts';
import { named, type ForeignKey, type Index, type Table, type TableColumn } from '../../schema/table.ts';

const TABLE_OPTIONS = 'DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci ENGINE = InnoDB';
const LONGEST_NAME = 64;

export class MariadbDdl extends SchemaStatements {
  storedName(name: string): string {
    return shortened(name, name, LONGEST_NAME);
  }

  override literal(text: string): string {
    return super.literal(text.replaceAll('\\', '\\\\'));
  }

  override createTable(table: Table): string {
    return `${super.createTable(table)} ${TABLE_OPTIONS}`;
  }

  protected override column(column: TableColumn, fallback?: string): string {
    // MySQL takes the default of a text column only as an expression.
    const value = /TEXT|BLOB|JSON/.test(column.type) && fallback?.endsWith("'") ? `(${fallback})` : fallback;
    // The character set is part of the type.
    const [, characterSet = '', attributes] = /^(CHARACTER SET \w+)?\s*([^]*)$/.exec(column.attributes ?? '')!;
    return super.column({ ...column, type: `${column.type} ${characterSet}`.trim(), attributes }, value);
  }

  protected finishAlteration(alteration: Alteration): string[] {
    const { from, to, changed, dropped } = alteration;
    const changes = changed.map((column) =>
      marked(this.alter(to, `MODIFY ${this.column(column, column.default)}`), narrowingOf(from, column)),
    );
    // An index goes with its only column, and one that was made by hand may be on this database alone.
    const indexes = from.indexes.filter(
      ({ name, columns }) => !(columns.length === 1 && named(dropped, columns[0]!) && !named(to.indexes, name)),
    );
    return [...changes, ...this.changeIndexesAndDropColumns({ ...alteration, from: { ...from, indexes } })];
  }

  protected override dropIndex(table: Table, index: Index): string {
    return `DROP INDEX ${this.quote(index.name)} ON ${this.quote(table.name)}`;
  }

  protected override dropForeignKey(table: Table, key: ForeignKey): string[] {
    return [this.alter(table, `DROP FOREIGN KEY ${this.quote(key.name)}`)];
  }
}
