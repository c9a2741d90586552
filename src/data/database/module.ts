import { contained } from '../../base/errors/index.ts';
import type { Module } from '../../core/kernel/index.ts';
import { Database } from './database.ts';
import type { TableDefinition } from './schema/table-definition.ts';
import type { Table } from './schema/table.ts';
import { connectionProblems, database, migrator, warnOfAccidentalSqlite } from './services.ts';

declare module '../../core/kernel/index.ts' {
  interface Contributions {
    /** What migrations create. A module lists a table only if the application uses it. */
    tables: readonly (TableDefinition | Table)[];
  }
}

export const databaseModule: Module = {
  name: 'database',
  needs: ['configuration', 'log'],
  objects: { Database: { type: Database, create: database } },
  problems: connectionProblems,
  fileProblems: (kernel) => migrator(kernel).check().map(contained),
  writtenPaths: (kernel) => database(kernel).files,
  start: warnOfAccidentalSqlite,
};
