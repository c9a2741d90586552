import type { ColumnTypes } from '../../schema/column-types.ts';

export const sqliteTypes: ColumnTypes = {
  string: 'VARCHAR',
  text: 'CLOB',
  simple_array: 'CLOB',
  array: 'CLOB',
  json: 'CLOB',
  smallint: 'SMALLINT',
  integer: 'INTEGER',
  bigint: 'BIGINT',
  float: 'DOUBLE PRECISION',
  decimal: 'NUMERIC',
  boolean: 'BOOLEAN',
  datetime: 'DATETIME',
  date: 'DATE',
  blob: 'BLOB',
};
