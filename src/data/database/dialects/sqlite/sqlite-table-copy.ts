// A migration changes a table by filling a draft, dropping the table and renaming the draft. What hangs on the table
// differs from one database to the next, so it is carried over while the migration runs, and is not in its file.
import { messageOf } from '../../../../base/errors/index.ts';
import type { Runner } from '../../driver.ts';
import { digitsOf, isIntegerType, kindOf, normalisedType } from '../../schema/column-types.ts';
import { DRAFT_SUFFIX, isGeneratedName } from '../../schema/names.ts';
import { mentions, NAME, unquoted } from '../../schema/table-text.ts';
import { sqliteSyntax } from './sqlite-syntax.ts';

type Execute = (sql: string) => Promise<void>;

const DROP_TABLE = new RegExp(`^DROP TABLE ${NAME}$`, 'iu');
const DROP_COLUMN = new RegExp(`^ALTER TABLE ${NAME} DROP COLUMN ${NAME}$`, 'iu');
const RENAME_DRAFT = new RegExp(`^ALTER TABLE \\S+${DRAFT_SUFFIX}\\W? RENAME TO `, 'i');
const ATTACHMENTS = `SELECT type, name, sql FROM sqlite_master
  WHERE tbl_name = ? COLLATE NOCASE AND type IN ('index', 'trigger') AND sql IS NOT NULL ORDER BY rowid`;
const RETYPED_COLUMNS = `SELECT draft.name, draft.type FROM pragma_table_info(?) draft JOIN pragma_table_info(?) old
  ON old.name = draft.name AND old.type <> draft.type`;

export function copyingExecutor(runner: Runner, execute: Execute, isAdded: (index: string) => boolean): Execute {
  let attachments: string[][] = [];
  const attachmentsOf = async (table: string): Promise<string[][]> =>
    (await runner.run('arrays', ATTACHMENTS, [unquoted(table)])) as string[][];
  return async (sql) => {
    const [, table, column] = DROP_COLUMN.exec(sql) ?? [];
    for (const [type, name, definition] of table ? await attachmentsOf(table) : []) {
      const isOnColumn =
        type === 'index' && mentions(definition!.replace(/^[^(]*/, ''), unquoted(column!).toLowerCase());
      if (isOnColumn) await execute(`DROP INDEX ${sqliteSyntax.quote(name!)}`);
    }
    const dropped = DROP_TABLE.exec(sql)?.[1];
    if (dropped) {
      await checkValues(runner, unquoted(dropped));
      attachments = await attachmentsOf(dropped);
    }
    if (!RENAME_DRAFT.test(sql)) return execute(sql);
    // Otherwise SQLite refuses, because views and triggers name a table that is missing for the moment.
    await execute('PRAGMA legacy_alter_table = ON');
    await execute(sql).finally(() => execute('PRAGMA legacy_alter_table = OFF'));
    for (const [type, name, definition] of attachments.splice(0)) {
      if (type === 'index' && isGeneratedName(name!) && !isAdded(name!)) continue;
      await execute(definition!).catch((error: Error) => {
        // An index goes with its column, as on other engines.
        if (!/no such column/.test(messageOf(error.cause ?? error))) throw error;
      });
    }
  };
}

/** SQLite takes any value into any column, where other engines stop the migration. */
async function checkValues(runner: Runner, table: string): Promise<void> {
  const draft = table + DRAFT_SUFFIX;
  for (const [name, type] of (await runner.run('arrays', RETYPED_COLUMNS, [draft, table])) as [string, string][]) {
    const column = sqliteSyntax.quote(name);
    const misfits = `FROM ${sqliteSyntax.quote(draft)} WHERE ${column} IS NOT NULL AND NOT (${fits(column, type)})`;
    const [row] = await runner.run('arrays', `SELECT substr(quote(${column}), 1, 60) ${misfits} LIMIT 1`, []);
    if (row) throw new Error(`${table}.${name} holds ${String(row[0])}, which does not fit the type ${type}.`);
  }
}

function fits(column: string, declaredType: string): string {
  const type = normalisedType(declaredType);
  const isNumber = `typeof(${column}) IN ('integer', 'real')`;
  const [whole] = digitsOf(type);
  if (isIntegerType(type)) return `typeof(${column}) = 'integer'`;
  if (kindOf(type) === 'number') return whole === Infinity ? isNumber : `${isNumber} AND abs(${column}) < 1e${whole}`;
  if (kindOf(type) === 'boolean') return `${column} IN (0, 1)`;
  return kindOf(type) === 'time' ? `${column} LIKE '____-%' AND datetime(${column}) IS NOT NULL` : 'TRUE';
}
