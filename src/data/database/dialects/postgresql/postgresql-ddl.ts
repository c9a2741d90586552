import { kindOf } from '../../schema/column-types.ts';
import { marked, narrowingOf } from '../../schema/data-loss.ts';
import { MAX_NAME_LENGTH, sha1 } from '../../schema/names.ts';
import { SchemaStatements, type Alteration } from '../../schema/schema-statements.ts';
import { named, type Table, type TableColumn } from '../../schema/table.ts';

export class PostgresqlDdl extends SchemaStatements {
  /** PostgreSQL cuts a long name by itself. Names that would be cut to the same get a hash. */
  storedName(name: string, others: readonly string[]): string {
    const cut = firstBytesOf(name, MAX_NAME_LENGTH);
    if (cut === name || !others.some((other) => other !== name && other.startsWith(cut))) return cut;
    return `${firstBytesOf(name, MAX_NAME_LENGTH - 6)}_${sha1(name).slice(0, 5)}`;
  }

  protected finishAlteration(alteration: Alteration): string[] {
    const { from, changed } = alteration;
    const changes = changed.map((column) => marked(this.#changeColumn(from, column), narrowingOf(from, column)));
    return [...changes, ...this.changeIndexesAndDropColumns(alteration)];
  }

  #changeColumn(table: Table, column: TableColumn): string {
    const old = named(table.columns, column.name)!;
    const name = this.quote(column.name);
    const isRetyped = old.type !== column.type;
    const steps = [
      isRetyped && 'DROP DEFAULT',
      isRetyped && `TYPE ${column.type}${conversionOf(name, old.type, column.type)}`,
      isRetyped && column.default && `SET DEFAULT ${column.default}`,
      `${column.nullable ? 'DROP' : 'SET'} NOT NULL`,
    ];
    return this.alter(table, steps.flatMap((step) => (step ? `ALTER ${name} ${step}` : [])).join(', '));
  }
}

function conversionOf(name: string, from: string, to: string): string {
  const [kind, newKind] = [kindOf(from), kindOf(to)];
  if (from === 'BYTEA' && newKind === 'text')
    return ` USING convert_from(${name}, 'UTF8')${to.startsWith('JSON') ? `::${to}` : ''}`;
  // A cast to VARCHAR would cut longer values without a word.
  if (to.startsWith('VARCHAR')) return '';
  if (to === 'BYTEA') return ` USING convert_to(${name}::TEXT, 'UTF8')`;
  if (kind === 'number' && newKind === 'boolean') return ` USING ${name} <> 0`;
  if (kind === 'boolean' && newKind === 'number') return ` USING ${name}::INTEGER::${to}`;
  return ` USING ${name}${kind === newKind || kind === 'text' ? '' : '::TEXT'}::${to}`;
}

function firstBytesOf(text: string, count: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(count)).read);
}
