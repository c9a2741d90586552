import type { CatalogQueries } from '../../schema/actual-schema.ts';

const OWN_TABLES = `t.relkind IN ('r', 'p') AND t.relnamespace = to_regnamespace(quote_ident(current_schema()))`;

export const postgresqlCatalog: CatalogQueries = {
  tables: `SELECT t.relname FROM pg_class t WHERE ${OWN_TABLES}`,
  columns: `SELECT t.relname, c.attname, format_type(c.atttypid, c.atttypmod), NOT c.attnotnull,
      pg_get_expr(d.adbin, d.adrelid)
    FROM pg_class t JOIN pg_attribute c ON c.attrelid = t.oid AND c.attnum > 0 AND NOT c.attisdropped
    LEFT JOIN pg_attrdef d ON d.adrelid = t.oid AND d.adnum = c.attnum AND c.attgenerated = ''
    WHERE ${OWN_TABLES} ORDER BY t.relname, c.attnum`,
  indexes: `SELECT t.relname, n.relname, c.attname, i.indisunique, i.indisprimary
    FROM pg_class t JOIN pg_index i ON i.indrelid = t.oid JOIN pg_class n ON n.oid = i.indexrelid
    CROSS JOIN unnest(i.indkey::int2[]) WITH ORDINALITY k(attnum, place)
    LEFT JOIN pg_attribute c ON c.attrelid = t.oid AND c.attnum = k.attnum
    WHERE ${OWN_TABLES} AND i.indpred IS NULL ORDER BY t.relname, n.relname, k.place`,
  foreignKeys: `SELECT t.relname, k.conname, c.attname, f.relname, fc.attname,
      CASE k.confdeltype WHEN 'c' THEN 'CASCADE' WHEN 'n' THEN 'SET NULL' END
    FROM pg_class t JOIN pg_constraint k ON k.conrelid = t.oid AND k.contype = 'f'
    JOIN pg_class f ON f.oid = k.confrelid
    JOIN pg_attribute c ON c.attrelid = t.oid AND c.attnum = k.conkey[1]
    JOIN pg_attribute fc ON fc.attrelid = f.oid AND fc.attnum = k.confkey[1] WHERE ${OWN_TABLES}`,
};
