import type { Engine } from '../connection-options.ts';
import type { ColumnType, TypedColumn } from './table-definition.ts';

const TEXT = { sqlite: 'CLOB', postgresql: 'TEXT', mariadb: 'LONGTEXT' };

/** The types that Flow gives its columns. */
const SQL_TYPES: Record<Exclude<ColumnType, 'string' | 'decimal'>, string | Record<Engine, string>> = {
  text: TEXT,
  simple_array: TEXT,
  array: TEXT,
  json: { ...TEXT, postgresql: 'JSON' },
  smallint: 'SMALLINT',
  integer: { sqlite: 'INTEGER', postgresql: 'INTEGER', mariadb: 'INT' },
  bigint: 'BIGINT',
  float: { sqlite: 'DOUBLE PRECISION', postgresql: 'DOUBLE PRECISION', mariadb: 'DOUBLE' },
  boolean: { sqlite: 'BOOLEAN', postgresql: 'BOOLEAN', mariadb: 'TINYINT(1)' },
  datetime: { sqlite: 'DATETIME', postgresql: 'TIMESTAMP(0) WITHOUT TIME ZONE', mariadb: 'DATETIME' },
  date: 'DATE',
  blob: { sqlite: 'BLOB', postgresql: 'BYTEA', mariadb: 'LONGBLOB' },
};

export function sqlTypeOf(engine: Engine, { type, length = 255, precision = 10, scale = 0 }: TypedColumn): string {
  if (type === 'string') return `VARCHAR(${length})`;
  if (type === 'decimal') return `${engine === 'mariadb' ? 'DECIMAL' : 'NUMERIC'}(${precision},${scale})`;
  const sqlType = SQL_TYPES[type];
  return typeof sqlType === 'string' ? sqlType : sqlType[engine];
}

/** An engine's spelling of a type, as `sqlTypeOf` would spell it. */
export function normalisedType(type: string): string {
  return type
    .toUpperCase()
    .replace(/,\s+/, ',')
    .replace('CHARACTER VARYING', 'VARCHAR')
    .replace(/^((?:SMALL|BIG)?INT)\(\d+\)/, '$1');
}

/** Types that hold the same values count as one, so that a choice made by hand or by Flow stays. */
export function isSameType(one: string, other: string): boolean {
  const family = (type: string): string =>
    type
      .replace(/^((TINY|MEDIUM|LONG)?TEXT|CLOB|JSONB?)$/, 'TEXT')
      .replace(/^(TINY|MEDIUM|LONG)BLOB$/, 'BLOB')
      .replace(' UNSIGNED', '');
  return family(one) === family(other);
}

/** What existing rows get in a new column that needs a value. */
export function fillerFor(type: string): string {
  if (type === 'BOOLEAN') return 'FALSE';
  if (type === 'DATE') return "'1970-01-01'";
  if (/^(DATETIME|TIMESTAMP)/.test(type)) return "'1970-01-01 00:00:00'";
  if (/INT|DOUBLE|NUMERIC|DECIMAL/.test(type)) return '0';
  return type === 'BLOB' ? "X''" : "''";
}
