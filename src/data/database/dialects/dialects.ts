import type { Dialect } from './dialect.ts';
import type { Engine } from './engine.ts';
import { mariadbDialect } from './mariadb/mariadb-dialect.ts';
import { postgresqlDialect } from './postgresql/postgresql-dialect.ts';
import { sqliteDialect } from './sqlite/sqlite-dialect.ts';

export const dialects: Readonly<Record<Engine, Dialect>> = {
  sqlite: sqliteDialect,
  postgresql: postgresqlDialect,
  mariadb: mariadbDialect,
};

/** The lowest limit holds everywhere, so that a query that works on one engine works on all. */
export const MAX_PARAMETERS = Math.min(...Object.values(dialects).map(({ syntax }) => syntax.maxParameters));
