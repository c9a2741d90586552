import type { CatalogQueries } from '../../schema/actual-schema.ts';
import { quoteWith } from '../standard-sql.ts';

export const sqliteCatalog: CatalogQueries = {
  tables: "SELECT name FROM sqlite_master WHERE type = 'table'",
  columns: `SELECT t.name, c.name, c.type, NOT c."notnull", c.dflt_value
    FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' ORDER BY t.name, c.cid`,
  indexes: `SELECT t.name, i.name, c.name, i."unique", i.origin = 'pk'
    FROM sqlite_master t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
    WHERE t.type = 'table' AND NOT i.partial ORDER BY t.name, i.name, c.seqno`,
  foreignKeys: `SELECT t.name, 'fk_' || k."from", k."from", k."table", k."to", k.on_delete
    FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table' GROUP BY t.name, k.id HAVING COUNT(*) = 1`,
  definitionOf: (table) =>
    `SELECT name, sql FROM sqlite_master WHERE type = 'table' AND name = ${quoteWith("'")(table)}`,
};
