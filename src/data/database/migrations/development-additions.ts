// What Development does to a database without a migration, and how it is cleared away.
import { droppingOf } from '../schema/data-loss.ts';
import { linkMoves, moveStatement, type LinkMove } from '../schema/link-moves.ts';
import { changesTo, extended, isSameKey } from '../schema/reconciliation.ts';
import { renameStatement, type Rename } from '../schema/renames.ts';
import { keyOn, named, withColumn, withoutColumns, type Table } from '../schema/table.ts';
import { applyChange, holdsValue } from './added-parts.ts';
import { addition, type MigrationHistory } from './migration-history.ts';
import { StatementRunner } from './statement-runner.ts';

export async function missingAdditions(history: MigrationHistory, expected: readonly Table[]): Promise<string[]> {
  const tables = await history.tables();
  const { ddl, syntax } = history.dialect;
  const moves = (await certainMoves(history, expected)).map((move) => moveStatement(syntax, move));
  return [...ddl.between(changesTo(tables, expected, extended)), ...moves];
}

export async function addMissing(history: MigrationHistory, expected: readonly Table[]): Promise<string[]> {
  const moves = await movesFromAdditions(history, expected);
  const statements = await missingAdditions(history, expected);
  for (const sql of statements) await history.executeAddition(sql);
  // No migration will ever drop the place that these links have left.
  for (const { into, joinTable, backReference } of moves) {
    const from = (await history.table(into === 'joinTable' ? backReference.table : joinTable.table))!;
    const to = into === 'joinTable' ? withoutColumns(from, (name) => name === backReference.owner) : undefined;
    await applyChange(history, { from, to });
  }
  if (moves.length > 0) await history.eraseVanished();
  return statements;
}

/** The moves of links from a place that no migration knows. */
export async function movesFromAdditions(history: MigrationHistory, expected: readonly Table[]): Promise<LinkMove[]> {
  return (await certainMoves(history, expected)).filter(({ into, joinTable, backReference: { table, owner } }) =>
    history.has(into === 'joinTable' ? addition.column(table, owner) : addition.table(joinTable.table)),
  );
}

/** A reference that is gone while another to the same entity is new may have been renamed. Only generating can ask. */
async function certainMoves(history: MigrationHistory, expected: readonly Table[]): Promise<LinkMove[]> {
  const tables = await history.tables();
  return linkMoves(tables, expected, history.hasMoved).filter(({ into, backReference: { table, owner } }) => {
    if (into === 'backReference') return true;
    const members = named(tables, table)!;
    const isNew = (column: string): boolean =>
      !named(members.columns, column) || history.has(addition.column(table, column));
    const target = keyOn(members, owner)!.targetTable;
    return !named(expected, table)!.foreignKeys.some((key) => key.targetTable === target && isNew(key.column));
  });
}

/** Whether no migration knows what is renamed. */
export function concernsAddition(history: MigrationHistory, rename: Rename): boolean {
  if (rename.kind === 'table') return history.has(addition.table(rename.from));
  return history.has(addition.column(rename.table, rename.kind === 'class' ? rename.column : rename.from));
}

export async function renameAddition(
  history: MigrationHistory,
  expected: readonly Table[],
  rename: Rename,
): Promise<void> {
  if (rename.kind === 'table') {
    // Its new rows may refer to a table whose own rename is still to come. The migration adds the keys again.
    const from = (await history.table(rename.from))!;
    await applyChange(history, { from, to: { ...from, foreignKeys: [] } });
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
