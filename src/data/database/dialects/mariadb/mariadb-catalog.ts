import type { CatalogQueries } from '../../schema/actual-schema.ts';
import { mariadbSyntax } from './mariadb-syntax.ts';

export const mariadbCatalog: CatalogQueries = {
  tables: 'SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE()',
  columns: `SELECT table_name, column_name, column_type, is_nullable = 'YES', NULL
    FROM information_schema.columns WHERE table_schema = DATABASE() ORDER BY table_name, ordinal_position`,
  indexes: `SELECT table_name, index_name, column_name, non_unique = 0, index_name = 'PRIMARY'
    FROM information_schema.statistics WHERE table_schema = DATABASE() ORDER BY table_name, index_name, seq_in_index`,
  foreignKeys: `SELECT k.table_name, k.constraint_name, k.column_name, k.referenced_table_name,
      k.referenced_column_name, r.delete_rule
    FROM information_schema.key_column_usage k JOIN information_schema.referential_constraints r
      ON r.constraint_name = k.constraint_name AND r.table_name = k.table_name
    WHERE k.table_schema = DATABASE() AND r.constraint_schema = DATABASE() AND k.referenced_table_name IS NOT NULL`,
  definitionOf: (table) => `SHOW CREATE TABLE ${mariadbSyntax.quote(table)}`,
};
