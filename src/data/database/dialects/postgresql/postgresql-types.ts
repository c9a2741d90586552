import type { ColumnTypes } from '../../schema/column-types.ts';

export const postgresqlTypes: ColumnTypes = {
  string: 'VARCHAR',
  text: 'TEXT',
  simple_array: 'TEXT',
  array: 'TEXT',
  json: 'JSON',
  smallint: 'SMALLINT',
  integer: 'INTEGER',
  bigint: 'BIGINT',
  float: 'DOUBLE PRECISION',
  decimal: 'NUMERIC',
  boolean: 'BOOLEAN',
  datetime: 'TIMESTAMP(0) WITHOUT TIME ZONE',
  date: 'DATE',
  blob: 'BYTEA',
};
