// A one-to-many collection lives in a join table, or in its members' back reference. Its links follow it.
import type { QuerySyntax } from '../dialects/query-syntax.ts';
import { isJoinTable, keyOn, named, type Links, type Table, type TableColumn } from './table.ts';

export interface LinkMove {
  readonly joinTable: Links;
  readonly backReference: Links;
  readonly into: 'joinTable' | 'backReference';
}

/** The moves into columns and tables that are still missing. `isDone` tells those that Development has made. */
export function linkMoves(
  actual: readonly Table[],
  expected: readonly Table[],
  isDone: (move: LinkMove) => boolean,
): LinkMove[] {
  const intoColumns = movesIntoColumns(actual, expected).filter((move) => !hasLinks(actual, move.backReference));
  const isMissing = (move: LinkMove): boolean => !named(actual, move.joinTable.table);
  const intoTables = expected
    .filter(isJoinTable)
    .flatMap((table) => movesInto(table, actual, expected))
    .filter((move) => isMissing(move) || isDone(move));
  const hasNoRival = ({ backReference: one }: LinkMove): boolean =>
    intoTables.filter(({ backReference: other }) => other.table === one.table && other.owner === one.owner).length ===
    1;
  return [...intoColumns, ...intoTables.filter((move) => isMissing(move) && (isDone(move) || hasNoRival(move)))];
}

/** From the join tables that back references have replaced, whether those are there yet or not. */
export function movesIntoColumns(actual: readonly Table[], expected: readonly Table[]): LinkMove[] {
  const isGone = ({ table }: Links): boolean => !named(expected, table);
  // Beside the key, Development adds a column for a class that has been renamed. The links are not in that one.
  const holdsLinks = ({ table, member, owner }: Links): boolean =>
    [member, owner].every((column) => named(actual, table)?.primaryKey.includes(column));
  return expected.flatMap((table) =>
    table.columns.flatMap(({ name, formerLinks: joinTable }): LinkMove[] => {
      const backReference = { table: table.name, member: table.primaryKey[0]!, owner: name };
      const moves = joinTable && named(actual, table.name) && isGone(joinTable) && holdsLinks(joinTable);
      return moves ? [{ joinTable, backReference, into: 'backReference' }] : [];
    }),
  );
}

/** The join table that the links of a back reference come from, as far as renames are concerned with it. */
export function formerJoinTableOf(table: Table, { name, formerLinks }: TableColumn): Table[] {
  const key = keyOn(table, name);
  if (!formerLinks || !key) return [];
  const { owner, member } = formerLinks;
  const columns = [owner, member].map((column) => ({ name: column, type: table.columns[0]!.type, nullable: false }));
  const foreignKeys = [
    { ...key, column: owner },
    { ...key, column: member, targetTable: table.name },
  ];
  return [{ name: formerLinks.table, columns, primaryKey: [owner, member], indexes: [], foreignKeys }];
}

function hasLinks(tables: readonly Table[], { table, member, owner }: Links): boolean {
  const columns = named(tables, table)?.columns ?? [];
  return named(columns, member) !== undefined && named(columns, owner) !== undefined;
}

export function reversed(move: LinkMove): LinkMove {
  return { ...move, into: move.into === 'joinTable' ? 'backReference' : 'joinTable' };
}

/** It leaves a member alone that has an owner in the new place. */
export function moveStatement({ quote }: QuerySyntax, move: LinkMove): string {
  const [join, back] = [move.joinTable, move.backReference].map(({ table, member, owner }) => ({
    table: quote(table),
    member: `${quote(table)}.${quote(member)}`,
    owner: `${quote(table)}.${quote(owner)}`,
  })) as [Links, Links];
  const link = `FROM ${join.table} WHERE ${join.member} = ${back.member}`;
  if (move.into === 'backReference') {
    const assignment = `${quote(move.backReference.owner)} = (SELECT MIN(${join.owner}) ${link})`;
    return `UPDATE ${back.table} SET ${assignment}\n  WHERE COALESCE(${back.owner}, '') = '' AND EXISTS (SELECT 1 ${link})`;
  }
  const columns = `${quote(move.joinTable.owner)}, ${quote(move.joinTable.member)}`;
  const rows = `SELECT ${back.owner}, ${back.member} FROM ${back.table}`;
  return `INSERT INTO ${join.table} (${columns}) ${rows}\n  WHERE ${back.owner} <> '' AND NOT EXISTS (SELECT 1 ${link})`;
}

/** From the members' only reference to the owner that no field names any more. */
function movesInto(table: Table, actual: readonly Table[], expected: readonly Table[]): LinkMove[] {
  const [owner, member] = table.primaryKey as [string, string];
  const hasOneOwner = table.indexes.some(({ columns, unique }) => unique && columns.join() === member);
  const members = named(actual, keyOn(table, member)?.targetTable ?? '');
  if (!hasOneOwner || !members) return [];
  const references = members.foreignKeys.filter(
    ({ column, targetTable }) =>
      targetTable === keyOn(table, owner)?.targetTable && !named(named(expected, members.name)!.columns, column),
  );
  if (references.length !== 1) return [];
  const backReference = { table: members.name, member: members.primaryKey[0]!, owner: references[0]!.column };
  return [{ joinTable: { table: table.name, member, owner }, backReference, into: 'joinTable' }];
}
