import type { Row, Runner } from '../driver.ts';
import { normalisedType } from './column-types.ts';
import type { ForeignKey, Index, Table } from './table.ts';

/** Each query's rows start with the table's name. */
export interface CatalogQueries {
  /** And nothing else. */
  readonly tables: string;
  /** Then the name, the type, whether it is nullable, and the default. */
  readonly columns: string;
  /** Then the name, a column, whether it is unique, and whether it is the primary key; in the order of the columns. */
  readonly indexes: string;
  /** Then the name, the column, the target table and column, and the rule for deleting. */
  readonly foreignKeys: string;
  /** Gives a table's name and its CREATE TABLE, where changing a column means stating it anew. */
  definitionOf?(table: string): string;
}

/** All tables that the database has. */
export async function actualSchema(catalog: CatalogQueries, runner: Runner): Promise<Table[]> {
  const read = async (part: 'columns' | 'indexes' | 'foreignKeys'): Promise<Map<string, Row[]>> =>
    groupByFirst(await runner.run('arrays', catalog[part], []));
  const [columns, indexes, foreignKeys] = [await read('columns'), await read('indexes'), await read('foreignKeys')];
  return [...columns].map(([name, rows]) => {
    const tableIndexes = [...groupByFirst(indexes.get(name) ?? [])];
    const isPrimary = ([, parts]: [string, Row[]]): boolean => Boolean(parts[0]![2]);
    return {
      name,
      columns: rows.map(([column, type, nullable, fallback]) => ({
        name: columnName(column),
        type: normalisedType(String(type)),
        nullable: Boolean(nullable),
        default: (fallback as string | null) ?? undefined,
      })),
      primaryKey: tableIndexes.filter(isPrimary).flatMap((index) => indexOf(index).columns),
      // An index on an expression has a part without a column.
      indexes: tableIndexes.filter((index) => !isPrimary(index) && index[1].every(([column]) => column)).map(indexOf),
      foreignKeys: (foreignKeys.get(name) ?? []).map(foreignKeyOf),
    };
  });
}

function indexOf([name, parts]: [string, Row[]]): Index {
  return { name, columns: parts.map(([column]) => columnName(column)), unique: Boolean(parts[0]![1]) };
}

function foreignKeyOf([name, column, targetTable, targetColumn, rule]: Row): ForeignKey {
  return {
    name: String(name),
    column: columnName(column),
    targetTable: String(targetTable),
    targetColumn: columnName(targetColumn),
    onDelete: rule === 'CASCADE' || rule === 'SET NULL' ? rule : undefined,
  };
}

function columnName(name: unknown): string {
  return String(name).toLowerCase();
}

function groupByFirst(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const [first, ...rest] of rows) {
    if (!groups.get(String(first))?.push(rest)) groups.set(String(first), [rest]);
  }
  return groups;
}
