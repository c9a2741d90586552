// What Development does to a database without a migration, and how it is cleared away.
import { droppingOf } from '../schema/data-loss.ts';
import { moveStatement } from '../schema/link-moves.ts';
import { changesTo, extended, isSameKey } from '../schema/reconciliation.ts';
import { renameStatement, type Rename } from '../schema/renames.ts';
import { named, withColumn, withoutColumns, type Table } from '../schema/table.ts';
import { certainMoves, dropFormerPlace, finishMoves, movesFromAdditions, movesIntoJoinTables } from './added-links.ts';
import { applyChange, holdsValue } from './added-parts.ts';
import { addition, type MigrationHistory } from './migration-history.ts';
import { StatementRunner } from './statement-runner.ts';

export async function missingAdditions(history: MigrationHistory, expected: readonly Table[]): Promise<string[]> {
  const tables = await history.tables();
  const { ddl, syntax } = history.dialect;
  const moves = certainMoves(history, tables, expected).map((move) => moveStatement(syntax, move));
  return [...ddl.between(changesTo(tables, expected, extended)), ...moves];
}

export async function addMissing(history: MigrationHistory, expected: readonly Table[]): Promise<string[]> {
  const moves = await movesFromAdditions(history, expected);
  const statements = await missingAdditions(history, expected);
  for (const sql of statements) await history.executeAddition(sql);
  for (const move of moves) await dropFormerPlace(history, move);
  return statements;
}

/** Whether no migration knows what is renamed. */
export function concernsAddition(history: MigrationHistory, rename: Rename): boolean {
  return history.has(entryOfRenamed(rename));
}

/** Where several old names lead to one, values under a later name must be there before those of an earlier one. */
export function latestFirst(history: MigrationHistory): (one: Rename, other: Rename) => number {
  const timeOf = (rename: Rename): string => history.timeOf(entryOfRenamed(rename));
  return (one, other) => timeOf(other).localeCompare(timeOf(one));
}

function entryOfRenamed(rename: Rename): string {
  if (rename.kind === 'table') return addition.table(rename.from);
  return addition.column(rename.table, rename.kind === 'class' ? rename.column : rename.from);
}

/** Does here what concerns no other database: the renames, and the moves of links that they have hidden so far. */
export async function renameAdditions(
  history: MigrationHistory,
  expected: readonly Table[],
  renames: readonly Rename[],
): Promise<void> {
  for (const rename of renames) await renameAddition(history, expected, rename);
  const moves = await movesFromAdditions(history, expected);
  if (moves.some(({ into }) => into === 'joinTable')) await addMissing(history, expected);
  await finishMoves(history, await movesIntoJoinTables(history, expected, renames));
}

async function renameAddition(history: MigrationHistory, expected: readonly Table[], rename: Rename): Promise<void> {
  if (rename.kind === 'table') {
    // Its new rows may refer to a table whose own rename is still to come. The migration adds the keys again.
    const from = (await history.table(rename.from))!;
    const wanted = named(expected, rename.to);
    // A reference that is gone keeps its key, which tells where its links belong. The new rows have no value for it.
    const foreignKeys = from.foreignKeys.filter(
      ({ column }) => wanted && !named(wanted.columns, column) && !from.primaryKey.includes(column),
    );
    const columns = from.columns.map((column) =>
      column.nullable || !foreignKeys.some((key) => key.column === column.name)
        ? column
        : { ...column, nullable: true },
    );
    await applyChange(history, { from, to: { ...from, columns, foreignKeys } });
  }
  await new StatementRunner(history, expected, () => true).run(renameStatement(history.dialect, rename));
}

/** A table without the additions that the entities have let go of. */
interface CleanUp {
  readonly from: Table;
  readonly to: Table;
  readonly losses: readonly string[];
}

/**
 * No migration knows an added column whose field is gone, and one that needs a value would block every insert. Its
 * values stay as long as they may be wanted under a new name, which is until migrations cover all of the table.
 */
export async function cleanUps(history: MigrationHistory, expected: readonly Table[]): Promise<CleanUp[]> {
  const { quote } = history.dialect.syntax;
  const found: CleanUp[] = [];
  for (const wanted of history.additions.length > 0 ? expected : []) {
    const actual = named(await history.tables(), wanted.name);
    if (!actual) continue;
    const isAdded = (name: string): boolean => history.has(addition.column(actual.name, name));
    const isAbandoned = (name: string): boolean =>
      isAdded(name) && !named(wanted.columns, name) && !actual.primaryKey.includes(name);
    const hasAbandoned = actual.columns.some(({ name }) => isAbandoned(name));
    const from = hasAbandoned ? await history.detailed(actual) : actual;
    const isCovered = wanted.columns.every(({ name }) => named(from.columns, name) && !isAdded(name));
    let to = withoutAbandonedConstraints(history, from, wanted, isAbandoned);
    const losses: string[] = [];
    for (const column of from.columns.filter(({ name }) => isAbandoned(name))) {
      const rows = await history.query(
        `SELECT 1 FROM ${quote(from.name)} WHERE ${holdsValue(history, column)} LIMIT 1`,
      );
      if (rows.length > 0 && column.nullable) continue;
      if (rows.length > 0 && !isCovered) to = withColumn(to, { ...column, nullable: true });
      else to = withoutColumns(to, (name) => name === column.name);
      if (rows.length > 0 && isCovered)
        losses.push(droppingOf(`column ${from.name}.${column.name}, which Development added,`));
    }
    if (history.dialect.ddl.between([{ from, to }]).length > 0) found.push({ from, to, losses });
  }
  return found;
}

function withoutAbandonedConstraints(
  history: MigrationHistory,
  table: Table,
  wanted: Table,
  isAbandoned: (column: string) => boolean,
): Table {
  const isAdded = ({ name }: { name: string }): boolean => history.has(addition.constraint(name));
  const foreignKeys = table.foreignKeys.filter(
    (key) =>
      !isAbandoned(key.column) &&
      (!isAdded(key) || wanted.foreignKeys.some((one) => one.name === key.name && isSameKey(key, one))),
  );
  // A key may need its index until a migration has made the next one.
  const isNeeded = (column: string | undefined): boolean =>
    foreignKeys.some((key) => key.column === column && isAdded(key));
  const indexes = table.indexes.filter(
    (index) => !isAdded(index) || named(wanted.indexes, index.name) || isNeeded(index.columns[0]),
  );
  return { ...table, indexes, foreignKeys };
}
