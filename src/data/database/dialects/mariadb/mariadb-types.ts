import type { ColumnTypes } from '../../schema/column-types.ts';

export const mariadbTypes: ColumnTypes = {
  string: 'VARCHAR',
  text: 'LONGTEXT',
  simple_array: 'LONGTEXT',
  array: 'LONGTEXT',
  json: 'LONGTEXT',
  smallint: 'SMALLINT',
  integer: 'INT',
  bigint: 'BIGINT',
  float: 'DOUBLE',
  decimal: 'DECIMAL',
  boolean: 'TINYINT(1)',
  datetime: 'DATETIME',
  date: 'DATE',
  blob: 'LONGBLOB',
};
