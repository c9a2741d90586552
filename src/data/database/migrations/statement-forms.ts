// What a statement of a migration does, as far as that can collide with what Development has added.
import type { QuerySyntax } from '../dialects/query-syntax.ts';
import { declaredParts, declaredTable, isTableConstraint, NAME, unquoted } from '../schema/table-text.ts';
import type { Index, Table } from '../schema/table.ts';

export type StatementForm = { readonly table: string } & (
  | { readonly kind: 'createTable' | 'addColumn'; readonly declared: Table }
  | { readonly kind: 'createIndex'; readonly index: Index }
  | { readonly kind: 'addKey'; readonly name: string }
  | { readonly kind: 'renameTable'; readonly to: string }
  | { readonly kind: 'renameColumn'; readonly from: string; readonly to: string }
  | { readonly kind: 'dropColumn'; readonly name: string }
  | { readonly kind: 'dropTable' }
  | { readonly kind: 'moveLinks'; readonly column: string | undefined }
);

const patternOf = (source: string): RegExp => new RegExp(`^${source.replaceAll(' ', '\\s+')}`, 'iu');
const CREATE_TABLE = patternOf(`CREATE TABLE (?:IF NOT EXISTS )?${NAME}\\s*\\(`);
const CREATE_INDEX = patternOf(`CREATE (UNIQUE )?INDEX (?:IF NOT EXISTS )?${NAME} ON ${NAME}\\s*\\(([^]*)\\)`);
const DROP_TABLE = patternOf(`DROP TABLE (?:IF EXISTS )?${NAME}`);
const ALTER_TABLE = patternOf(`(?:ALTER|RENAME) TABLE ${NAME} ([^]*)`);
const ADD_KEY = patternOf(`ADD CONSTRAINT ${NAME} FOREIGN `);
const ADD_COLUMN = patternOf('ADD (?:COLUMN )?(?:IF NOT EXISTS )?([^]*)');
const RENAME_TABLE = patternOf(`(?:RENAME )?TO ${NAME}$`);
const RENAME_COLUMN = patternOf(`RENAME (?:COLUMN )?${NAME} TO ${NAME}$`);
const CHANGE_COLUMN = patternOf(`CHANGE (?:COLUMN )?${NAME} ${NAME} `);
const DROP_COLUMN = patternOf(`DROP (?:COLUMN )?${NAME}$`);
const MOVE_INTO_COLUMN = patternOf(`UPDATE ${NAME} SET ${NAME} = \\(SELECT MIN\\([^]* WHERE COALESCE\\(`);
const MOVE_INTO_TABLE = patternOf(`INSERT INTO ${NAME} \\([^]* <> '' AND NOT EXISTS \\(SELECT 1 `);

export function formOf(syntax: QuerySyntax, sql: string): StatementForm | undefined {
  const [created] = namesIn(CREATE_TABLE, sql);
  if (created) return { kind: 'createTable', table: created, declared: declaredTable(syntax, created, sql) };
  const [dropped] = namesIn(DROP_TABLE, sql);
  if (dropped) return { kind: 'dropTable', table: dropped };
  const [, unique, name, indexed, list] = CREATE_INDEX.exec(sql) ?? [];
  if (name) {
    const columns = list!.split(',').map((column) => unquoted(column.trim()));
    return {
      kind: 'createIndex',
      table: unquoted(indexed!),
      index: { name: unquoted(name), columns, unique: !!unique },
    };
  }
  const [filled, column] = [...namesIn(MOVE_INTO_COLUMN, sql), ...namesIn(MOVE_INTO_TABLE, sql)];
  if (filled) return { kind: 'moveLinks', table: filled, column };
  const [, altered, change] = ALTER_TABLE.exec(sql) ?? [];
  return altered ? alterationOf(syntax, unquoted(altered), change!) : undefined;
}

function alterationOf(syntax: QuerySyntax, table: string, change: string): StatementForm | undefined {
  const [key] = namesIn(ADD_KEY, change);
  if (key) return { kind: 'addKey', table, name: key };
  const definition = ADD_COLUMN.exec(change)?.[1];
  if (definition && !isTableConstraint(definition)) {
    const declared = declaredParts(syntax, table, definition);
    return declared.columns.length === 1 ? { kind: 'addColumn', table, declared } : undefined;
  }
  const [newName] = namesIn(RENAME_TABLE, change);
  if (newName) return { kind: 'renameTable', table, to: newName };
  const [from, to] = [...namesIn(RENAME_COLUMN, change), ...namesIn(CHANGE_COLUMN, change)];
  if (from && to) return { kind: 'renameColumn', table, from: from.toLowerCase(), to: to.toLowerCase() };
  const [column] = namesIn(DROP_COLUMN, change);
  return column ? { kind: 'dropColumn', table, name: column.toLowerCase() } : undefined;
}

function namesIn(pattern: RegExp, sql: string): string[] {
  return pattern.exec(sql)?.slice(1).map(unquoted) ?? [];
}
