// By the time of a rename, Development may have added the new name, and both may hold values. Those under the new name
// are the newer ones. They go under the old name, so that the rename finds what it would on any other database.
import { fillerFor, isSameType, isWidening } from '../schema/column-types.ts';
import { reconciledColumn } from '../schema/reconciliation.ts';
import { named, withColumn, withoutColumns, type Table, type TableColumn } from '../schema/table.ts';
import { applyChange, dropAddedConstraints, dropAddedKeysTo, holdsValue } from './added-parts.ts';
import { addition, type MigrationHistory } from './migration-history.ts';

/** Whether the rest of the migration gives the column this type. */
export type IsRetyped = (column: TableColumn) => boolean;

/** `subclassFiller` is what Development may have put into a column of a hierarchy, although that takes null. */
export async function mergeColumn(
  history: MigrationHistory,
  { table: name, from, to }: { table: string; from: string; to: string },
  isRetyped: IsRetyped,
  subclassFiller: string | undefined,
): Promise<void> {
  const { quote } = history.dialect.syntax;
  const read = async (): Promise<Table> => (await history.table(name))!;
  const { columns } = await read();
  const [old, added] = [named(columns, from), named(columns, to)];
  if (!old || !added) return;
  await dropAddedConstraints(history, await read(), [to]);
  const isFilled = added.nullable && subclassFiller !== undefined;
  if (!added.nullable || isFilled) {
    // Null then stands for "no value", through a change of the type too.
    await changeColumn(history, await read(), { ...added, nullable: true });
    await history.execute(
      `UPDATE ${quote(name)} SET ${quote(to)} = NULL WHERE NOT (${holdsValue(history, isFilled ? { ...added, nullable: false, filler: subclassFiller } : added)})`,
    );
  }
  if (takesNewType(old, added, isRetyped)) await changeColumn(history, await read(), { ...old, type: added.type });
  else await changeColumn(history, await read(), { ...added, type: old.type, nullable: true });
  await history.execute(`UPDATE ${quote(name)} SET ${quote(from)} = ${quote(to)} WHERE ${quote(to)} IS NOT NULL`);
  const table = await read();
  await applyChange(history, { from: table, to: withoutColumns(table, (column) => column === to) });
  await history.erase(addition.column(name, to));
}

export async function mergeTable(
  history: MigrationHistory,
  from: string,
  to: string,
  isRetyped: IsRetyped,
): Promise<void> {
  const { quote } = history.dialect.syntax;
  const read = async (name: string): Promise<Table> => (await history.table(name))!;
  if (!(await history.table(from)) || !(await history.table(to))) return;
  await dropAddedKeysTo(history, to);
  for (const column of (await read(to)).columns) {
    const table = await read(from);
    const old = named(table.columns, column.name);
    if (!old) {
      await applyChange(history, { from: table, to: { ...table, columns: [...table.columns, column] } });
      await history.record(addition.column(from, column.name));
    } else if (takesNewType(old, column, isRetyped)) await changeColumn(history, table, { ...old, type: column.type });
    else await changeColumn(history, await read(to), { ...column, type: old.type });
  }
  const [old, added] = [await read(from), await read(to)];
  // A join table may be without its keys by now.
  if (old.primaryKey.length > 1) await history.execute(deletionOfReplacedLinks(old, added, quote));
  const names = old.columns.map(({ name }) => quote(name));
  const values = old.columns.map(({ name, type, nullable, default: fallback }) => {
    const missing = nullable ? 'NULL' : (fallback ?? fillerFor(type));
    if (!named(added.columns, name)) return missing;
    return nullable || !named(added.columns, name)!.nullable ? quote(name) : `COALESCE(${quote(name)}, ${missing})`;
  });
  await history.execute(
    `INSERT INTO ${quote(from)} (${names.join(', ')}) SELECT ${values.join(', ')} FROM ${quote(to)}`,
  );
  await applyChange(history, { from: added, to: undefined });
  await history.erase(addition.table(to));
  for (const { name } of added.columns) await history.erase(addition.column(to, name));
}

function takesNewType(old: TableColumn, added: TableColumn, isRetyped: IsRetyped): boolean {
  return !isSameType(old.type, added.type) && isWidening(old.type, added.type) && isRetyped(added);
}

async function changeColumn(history: MigrationHistory, from: Table, wanted: TableColumn): Promise<void> {
  await applyChange(history, {
    from,
    to: withColumn(from, reconciledColumn(named(from.columns, wanted.name), wanted)),
  });
}

function deletionOfReplacedLinks(old: Table, added: Table, quote: (name: string) => string): string {
  const columns = old.indexes.find((index) => index.unique)?.columns ?? old.primaryKey;
  const matches = columns.map((name) => `${quote(added.name)}.${quote(name)} = ${quote(old.name)}.${quote(name)}`);
  return `DELETE FROM ${quote(old.name)} WHERE EXISTS (SELECT 1 FROM ${quote(added.name)} WHERE ${matches.join(' AND ')})`;
}
