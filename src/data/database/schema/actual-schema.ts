import type { Engine } from '../connection-options.ts';
import type { Row, Runner } from '../driver.ts';
import { normalisedType } from './column-types.ts';
import type { ForeignKey, Index, Table } from './table.ts';

/** Each query's rows start with the table's name. */
interface CatalogQueries {
  /** Then the name, the type, whether it is nullable, and the default. */
  readonly columns: string;
  /** Then the name, a column, whether it is unique, and whether it is the primary key; in the order of the columns. */
  readonly indexes: string;
  /** Then the name, the column, the target table and column, and the rule for deleting. */
  readonly foreignKeys: string;
}

const OWN_POSTGRESQL_TABLES = `t.relkind IN ('r', 'p') AND t.relnamespace = to_regnamespace(quote_ident(current_schema()))`;

const QUERIES: Record<Engine, CatalogQueries> = {
  sqlite: {
    columns: `SELECT t.name, c.name, c.type, NOT c."notnull", c.dflt_value
      FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' ORDER BY t.name, c.cid`,
    indexes: `SELECT t.name, i.name, c.name, i."unique", i.origin = 'pk'
      FROM sqlite_master t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
      WHERE t.type = 'table' AND NOT i.partial ORDER BY t.name, i.name, c.seqno`,
    foreignKeys: `SELECT t.name, 'fk_' || k."from", k."from", k."table", k."to", k.on_delete
      FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table'`,
  },
  postgresql: {
    columns: `SELECT t.relname, c.attname, format_type(c.atttypid, c.atttypmod), NOT c.attnotnull, NULL
      FROM pg_class t JOIN pg_attribute c ON c.attrelid = t.oid AND c.attnum > 0 AND NOT c.attisdropped
      WHERE ${OWN_POSTGRESQL_TABLES} ORDER BY t.relname, c.attnum`,
    indexes: `SELECT t.relname, n.relname, c.attname, i.indisunique, i.indisprimary
      FROM pg_class t JOIN pg_index i ON i.indrelid = t.oid JOIN pg_class n ON n.oid = i.indexrelid
      CROSS JOIN unnest(i.indkey::int2[]) WITH ORDINALITY k(attnum, place)
      LEFT JOIN pg_attribute c ON c.attrelid = t.oid AND c.attnum = k.attnum
      WHERE ${OWN_POSTGRESQL_TABLES} AND i.indpred IS NULL ORDER BY t.relname, n.relname, k.place`,
    foreignKeys: `SELECT t.relname, k.conname, c.attname, f.relname, fc.attname,
        CASE k.confdeltype WHEN 'c' THEN 'CASCADE' WHEN 'n' THEN 'SET NULL' END
      FROM pg_class t JOIN pg_constraint k ON k.conrelid = t.oid AND k.contype = 'f'
      JOIN pg_class f ON f.oid = k.confrelid
      JOIN pg_attribute c ON c.attrelid = t.oid AND c.attnum = k.conkey[1]
      JOIN pg_attribute fc ON fc.attrelid = f.oid AND fc.attnum = k.confkey[1] WHERE ${OWN_POSTGRESQL_TABLES}`,
  },
  mariadb: {
    columns: `SELECT table_name, column_name, column_type, is_nullable = 'YES', NULL
      FROM information_schema.columns WHERE table_schema = DATABASE() ORDER BY table_name, ordinal_position`,
    indexes: `SELECT table_name, index_name, column_name, non_unique = 0, index_name = 'PRIMARY'
      FROM information_schema.statistics WHERE table_schema = DATABASE() ORDER BY table_name, index_name, seq_in_index`,
    foreignKeys: `SELECT k.table_name, k.constraint_name, k.column_name, k.referenced_table_name,
        k.referenced_column_name, r.delete_rule
      FROM information_schema.key_column_usage k JOIN information_schema.referential_constraints r
        ON r.constraint_name = k.constraint_name AND r.table_name = k.table_name
      WHERE k.table_schema = DATABASE() AND r.constraint_schema = DATABASE() AND k.referenced_table_name IS NOT NULL`,
  },
};

/** All tables that the database has. */
export async function actualSchema(engine: Engine, runner: Runner): Promise<Table[]> {
  const read = async (part: keyof CatalogQueries): Promise<Map<string, Row[]>> =>
    groupByFirst(await runner.run('arrays', QUERIES[engine][part], []));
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
