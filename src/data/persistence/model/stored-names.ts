import type { Dialect } from '../../database/index.ts';
import type { EntityModel, JoinTable } from './entity-model.ts';

/** Gives tables and columns whose names are too long for the engine the names under which it keeps them. */
export function withStoredNames(models: EntityModel[], { ddl }: Dialect): EntityModel[] {
  const storages = models.flatMap((model) => model.relations.map(({ storage }) => storage));
  const joinTables = new Set(storages.filter((storage): storage is JoinTable => storage.kind === 'joinTable'));
  const tables = [...models.flatMap((model) => model.tables), ...[...joinTables].map(({ table }) => table)];
  const tableName = (name: string): string => ddl.storedName(name, tables);
  for (const { columns } of new Set(models.map((model) => model.hierarchy))) {
    const namesIn = (table: string): string[] => columns.flatMap((one) => (one.table === table ? one.name : []));
    const stored = columns.map(({ table, name }) => ({
      table: tableName(table),
      name: ddl.storedName(name, namesIn(table)),
    }));
    columns.forEach((column, place) => Object.assign(column, stored[place]));
  }
  for (const joinTable of joinTables) {
    const columns = [joinTable.ownerColumn, joinTable.targetColumn];
    const [ownerColumn, targetColumn] = columns.map((name) => ddl.storedName(name, columns));
    Object.assign(joinTable, { table: tableName(joinTable.table), ownerColumn, targetColumn });
  }
  for (const model of models) Object.assign(model, { tables: model.tables.map(tableName) });
  return models;
}
