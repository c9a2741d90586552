// Moves of links that no migration makes, because only Development has had the place where they were.
import { linkMoves, moveStatement, movesIntoColumns, type LinkMove } from '../schema/link-moves.ts';
import type { Rename } from '../schema/renames.ts';
import { isJoinTable, keyOn, named, withoutColumns, type Table } from '../schema/table.ts';
import { applyChange } from './added-parts.ts';
import { addition, entryOfMove, type MigrationHistory } from './migration-history.ts';

/** A reference that is gone while another to the same entity is new may have been renamed. Only generating can ask. */
export function certainMoves(
  history: MigrationHistory,
  tables: readonly Table[],
  expected: readonly Table[],
): LinkMove[] {
  const moves = linkMoves(tables, expected, history.hasMoved);
  const firstMoves = moves.filter((move) => !hasLeft(history, tables, expected, move));
  return firstMoves.filter(({ into, backReference: { table, owner } }) => {
    if (into === 'backReference') return true;
    const members = named(tables, table)!;
    const isNew = (column: string): boolean =>
      !named(members.columns, column) || history.has(addition.column(table, column));
    const target = keyOn(members, owner)!.targetTable;
    return !named(expected, table)!.foreignKeys.some((key) => key.targetTable === target && isNew(key.column));
  });
}

/** The moves into places that are still missing. */
export async function movesFromAdditions(history: MigrationHistory, expected: readonly Table[]): Promise<LinkMove[]> {
  return certainMoves(history, await history.tables(), expected).filter((move) => leavesAddition(history, move));
}

/** Development could not fill a join table from a reference between tables that had other names. */
export async function movesIntoJoinTables(
  history: MigrationHistory,
  expected: readonly Table[],
  renames: readonly Rename[],
): Promise<LinkMove[]> {
  const isNewName = (name: string): boolean => renames.some(({ kind, to }) => kind === 'table' && to === name);
  const isUnfilled = (table: Table): boolean =>
    isJoinTable(table) &&
    history.has(addition.table(table.name)) &&
    !history.has(addition.links(table.name)) &&
    !isNewName(table.name) &&
    table.foreignKeys.some(({ targetTable }) => isNewName(targetTable));
  const tables = (await history.tables()).filter(({ name }) => {
    const wanted = named(expected, name);
    return !wanted || !isUnfilled(wanted);
  });
  return certainMoves(history, tables, expected).filter(
    (move) => move.into === 'joinTable' && leavesAddition(history, move),
  );
}

/** Once a migration has the back reference, the owners and members are under their new names too. */
export async function movesIntoMigratedColumns(
  history: MigrationHistory,
  expected: readonly Table[],
): Promise<LinkMove[]> {
  if (history.additions.length === 0) return [];
  const tables = await history.tables();
  const migrated = history.withoutAdditions(tables);
  return movesIntoColumns(tables, expected).filter((move) => {
    const { table, owner } = move.backReference;
    return leavesAddition(history, move) && named(named(migrated, table)?.columns ?? [], owner);
  });
}

export async function finishMoves(history: MigrationHistory, moves: readonly LinkMove[]): Promise<void> {
  for (const move of moves) {
    await history.execute(moveStatement(history.dialect.syntax, move));
    await dropFormerPlace(history, move);
  }
}

/** No migration ever will. A join table stays while it has links of members that a rename is still to bring. */
export async function dropFormerPlace(history: MigrationHistory, move: LinkMove): Promise<void> {
  const { into, joinTable, backReference } = move;
  const { quote } = history.dialect.syntax;
  // A migration may have more links to bring, from where they were before a rename.
  await history.erase(entryOfMove(move));
  if (into === 'joinTable') {
    const from = (await history.table(backReference.table))!;
    await applyChange(history, { from, to: withoutColumns(from, (name) => name === backReference.owner) });
  } else {
    const members = `SELECT ${quote(backReference.member)} FROM ${quote(backReference.table)}`;
    await history.execute(`DELETE FROM ${quote(joinTable.table)} WHERE ${quote(joinTable.member)} IN (${members})`);
    const rest = await history.query(`SELECT 1 FROM ${quote(joinTable.table)} LIMIT 1`);
    if (rest.length === 0) await applyChange(history, { from: await history.table(joinTable.table), to: undefined });
  }
  await history.eraseVanished();
}

/** Whether the links are in a place that has been renamed since, so that those in their first place are outdated. */
function hasLeft(
  history: MigrationHistory,
  tables: readonly Table[],
  expected: readonly Table[],
  move: LinkMove,
): boolean {
  const { into, joinTable, backReference } = move;
  const members = named(tables, backReference.table)!;
  if (into === 'backReference') {
    const owners = keyOn(named(tables, joinTable.table)!, joinTable.owner)?.targetTable;
    const gone = members.foreignKeys.filter(({ column }) => !named(named(expected, members.name)!.columns, column));
    return gone.some((key) => key.targetTable === owners && history.has(addition.links(members.name, key.column)));
  }
  const ends = [keyOn(members, backReference.owner)!.targetTable, members.name].join();
  const filled = tables.filter(({ name }) => !named(expected, name) && history.has(addition.links(name)));
  return filled.some((table) => table.primaryKey.map((column) => keyOn(table, column)?.targetTable).join() === ends);
}

function leavesAddition(history: MigrationHistory, { into, joinTable, backReference }: LinkMove): boolean {
  const { table, owner } = backReference;
  return history.has(into === 'joinTable' ? addition.column(table, owner) : addition.table(joinTable.table));
}
