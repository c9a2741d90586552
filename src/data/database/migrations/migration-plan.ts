import type { Dialect } from '../dialects/dialect.ts';
import { isSameType } from '../schema/column-types.ts';
import { linkMoves, moveStatement, reversed, type LinkMove } from '../schema/link-moves.ts';
import { changesTo, extended, reconciled } from '../schema/reconciliation.ts';
import { afterRename, renameStatement, type Rename } from '../schema/renames.ts';
import type { TableChange } from '../schema/schema-statements.ts';
import { named, withColumn, withoutColumns, type Table } from '../schema/table.ts';
import type { MigrationHistory } from './migration-history.ts';

export interface MigrationPlan {
  readonly up: readonly string[];
  readonly down: readonly string[];
}

/** The statements that lead from some tables to others and back: renames, then moves of links, then all the rest. */
export function planMigration(
  { dialect, hasMoved }: MigrationHistory,
  actual: readonly Table[],
  expected: readonly Table[],
  renames: readonly Rename[] = [],
): MigrationPlan {
  const { ddl, syntax } = dialect;
  const steps: MigrationPlan[] = [];
  const change = (changes: readonly TableChange[]): void => {
    const undoing = changes.map(({ from, to }) => ({ from: to, to: from })).reverse();
    steps.push({ up: ddl.between(changes), down: ddl.between(undoing) });
  };
  let tables = actual;
  for (const rename of renames) {
    const undoing = { ...rename, from: rename.to, to: rename.from };
    steps.push({ up: [renameStatement(dialect, rename)], down: [renameStatement(dialect, undoing)] });
    tables = afterRename(dialect, tables, rename);
  }
  tables = tables.map((table) => withFillers(dialect, table, named(expected, table.name)));
  const moves = linkMoves(tables, expected, hasMoved);
  for (const move of moves) {
    const { from, to } = newPlaceOf(move, tables, expected);
    change([{ from, to }]);
    steps.push({ up: [moveStatement(syntax, move)], down: [moveStatement(syntax, reversed(move))] });
    tables = [...tables.filter((table) => table !== from), to].map((table) => withMoveNoted(table, move));
  }
  const emptied = tables.filter((table) => table.movedTo).map((from) => ({ from, to: undefined }));
  change([...emptied, ...changesTo(tables, expected, reconciled)]);
  return { up: steps.flatMap(({ up }) => up), down: steps.toReversed().flatMap(({ down }) => down) };
}

/** A text column may hold JSON, of which a rollback must not leave an empty text. Only its values tell. */
export async function withSampledFillers(
  history: MigrationHistory,
  table: Table,
  expected: Table | undefined,
): Promise<Table> {
  const { ddl, syntax } = history.dialect;
  let sampled = table;
  for (const column of table.columns) {
    const stays = isSameType(column.type, named(expected?.columns ?? [], column.name)?.type ?? '');
    if (stays || column.nullable || !isSameType(column.type, 'TEXT')) continue;
    const [row] = await history.query(
      `SELECT ${syntax.castToText(syntax.quote(column.name))} FROM ${syntax.quote(table.name)} LIMIT 1`,
    );
    const empty = ['[]', '{}', 'a:0:{}'].find((text) => String(row?.[0]).startsWith(text.replace(/(0:\{)?.$/, '')));
    if (empty) sampled = withColumn(sampled, { ...column, filler: ddl.literal(empty) });
  }
  return sampled;
}

/** What a rollback gives to rows that have no value. */
function withFillers({ ddl }: Dialect, table: Table, expected: Table | undefined): Table {
  if (!expected) return table;
  const { discriminator } = expected;
  const columns = table.columns.map((column) => {
    const wanted = named(expected.columns, column.name);
    if (column.name === discriminator?.column) return { ...column, filler: ddl.literal(discriminator.values[0]!) };
    return wanted && isSameType(column.type, wanted.type) ? { ...column, filler: wanted.filler } : column;
  });
  return { ...table, columns };
}

/** A back reference may be null until the links are there. */
function newPlaceOf(move: LinkMove, tables: readonly Table[], expected: readonly Table[]): TableChange & { to: Table } {
  if (move.into === 'joinTable') return { from: undefined, to: named(expected, move.joinTable.table)! };
  const { table, owner } = move.backReference;
  const from = named(tables, table)!;
  const wanted = withoutColumns(named(expected, table)!, (name) => name !== owner);
  return { from, to: extended(from, withColumn(wanted, { ...wanted.columns[0]!, nullable: true })) };
}

function withMoveNoted(table: Table, { into, joinTable, backReference }: LinkMove): Table {
  if (into === 'backReference') {
    return table.name === joinTable.table
      ? { ...table, movedTo: `${backReference.table}.${backReference.owner}` }
      : table;
  }
  if (table.name !== backReference.table) return table;
  return withColumn(table, { ...named(table.columns, backReference.owner)!, movedTo: joinTable.table });
}
