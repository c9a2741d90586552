// Changes to what Development has added. They concern one database, and are in no migration.
import { fillerFor, kindOf } from '../schema/column-types.ts';
import { unmarked } from '../schema/data-loss.ts';
import { onlyIn, type TableChange } from '../schema/schema-statements.ts';
import type { ForeignKey, Table, TableColumn } from '../schema/table.ts';
import { addition, type MigrationHistory } from './migration-history.ts';

export async function applyChange(history: MigrationHistory, { from, to }: TableChange): Promise<void> {
  for (const { name } of [...onlyIn(from?.indexes, to?.indexes), ...onlyIn(from?.foreignKeys, to?.foreignKeys)]) {
    await history.erase(addition.constraint(name));
  }
  for (const sql of history.dialect.ddl.between([{ from, to }])) await history.execute(unmarked(sql));
}

/** Drops the added indexes and keys that have one of these columns. */
export async function dropAddedConstraints(
  history: MigrationHistory,
  from: Table,
  columns: readonly string[],
): Promise<void> {
  const stays = (name: string, own: readonly string[]): boolean =>
    !history.has(addition.constraint(name)) || !own.some((column) => columns.includes(column));
  const indexes = from.indexes.filter((index) => stays(index.name, index.columns));
  const foreignKeys = from.foreignKeys.filter((key) => stays(key.name, [key.column]));
  await applyChange(history, { from, to: { ...from, indexes, foreignKeys } });
}

/** They would keep the table from being dropped. */
export async function dropAddedKeysTo(history: MigrationHistory, target: string): Promise<void> {
  const stays = (key: ForeignKey): boolean => key.targetTable !== target || !history.has(addition.constraint(key.name));
  for (const from of await history.tables()) {
    await applyChange(history, { from, to: { ...from, foreignKeys: from.foreignKeys.filter(stays) } });
  }
}

/** The condition that a row has been given a value in an added column, other than the one that old rows got. */
export function holdsValue({ dialect: { syntax } }: MigrationHistory, column: TableColumn): string {
  const name = syntax.quote(column.name);
  if (column.nullable) return `${name} IS NOT NULL`;
  const filler = column.default ?? column.filler ?? fillerFor(column.type);
  if (kindOf(column.type) !== 'text') return `${name} <> ${filler}`;
  // JSON cannot be compared, and some collations pass over spaces at the end.
  const [text, fillerText] = [syntax.castToText(name), syntax.castToText(filler)];
  return `(${text} <> ${fillerText} OR LENGTH(${text}) <> LENGTH(${fillerText}))`;
}
