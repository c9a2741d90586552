import type { ColumnType, TypedColumn } from './table-definition.ts';

/** The types that Flow gives its columns on one engine, without length, precision and scale. */
export type ColumnTypes = Readonly<Record<ColumnType, string>>;

export function sqlTypeOf(types: ColumnTypes, { type, length = 255, precision = 10, scale = 0 }: TypedColumn): string {
  if (type === 'string') return `${types.string}(${length})`;
  if (type === 'decimal') return `${types.decimal}(${precision},${scale})`;
  return types[type];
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
