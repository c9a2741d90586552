import type { Dialect } from '../dialects/dialect.ts';
import { constraintNameOf, identityIndexNameOf } from './names.ts';
import { replaceName } from './table-text.ts';
import type { ForeignKey, Index, Table } from './table.ts';

/** Of a table, of a column in `table`, or of a class as the rows of `table` name it in `column`. */
export type Rename = { readonly from: string; readonly to: string } & (
  | { readonly kind: 'table' }
  | { readonly kind: 'column'; readonly table: string }
  | { readonly kind: 'class'; readonly table: string; readonly column: string }
);

export function renameStatement({ ddl, syntax: { quote } }: Dialect, rename: Rename): string {
  const { from, to } = rename;
  if (rename.kind === 'table') return ddl.renameTable(from, to);
  if (rename.kind === 'column') return ddl.renameColumn(rename.table, from, to);
  const column = quote(rename.column);
  return `UPDATE ${quote(rename.table)} SET ${column} = ${ddl.literal(to)} WHERE ${column} = ${ddl.literal(from)}`;
}

/** The tables as the database has them after the rename. */
export function afterRename(dialect: Dialect, tables: readonly Table[], rename: Rename): readonly Table[] {
  if (rename.kind === 'class') return tables;
  const { from, to } = rename;
  const subject = rename.kind === 'table' ? from : rename.table;
  const retargeted = (key: ForeignKey): ForeignKey => {
    if (key.targetTable !== subject) return key;
    if (rename.kind === 'table') return { ...key, targetTable: to };
    return key.targetColumn === from ? { ...key, targetColumn: to } : key;
  };
  return tables.map((table) => {
    const changed = { ...table, foreignKeys: table.foreignKeys.map(retargeted) };
    if (table.name !== subject) return changed;
    return rename.kind === 'table'
      ? withName(changed, to)
      : withColumnName(changed, from, to, dialect.syntax.quote(to));
  });
}

function withName(table: Table, name: string): Table {
  const isIdentity = (index: Index): boolean => index.name === identityIndexNameOf(table.name);
  return {
    ...table,
    name,
    indexes: table.indexes.map((index) =>
      isIdentity(index) ? { ...index, isMisnamed: true } : outdated(table, index),
    ),
    foreignKeys: table.foreignKeys.map((key) => outdated(table, key)),
  };
}

function withColumnName(table: Table, from: string, to: string, quoted: string): Table {
  const renamed = (name: string): string => (name === from ? to : name);
  const rewritten = (sql: string): string => replaceName(sql, from, quoted);
  return {
    ...table,
    columns: table.columns.map((column) => ({
      ...column,
      name: renamed(column.name),
      attributes: column.attributes?.replace(/\([^]*\)/, rewritten),
    })),
    primaryKey: table.primaryKey.map(renamed),
    indexes: table.indexes.map((index) =>
      index.columns.includes(from) ? { ...outdated(table, index), columns: index.columns.map(renamed) } : index,
    ),
    foreignKeys: table.foreignKeys.map((key) => (key.column === from ? { ...outdated(table, key), column: to } : key)),
    otherParts: (table.otherParts ?? []).map((part) => part.replace(/\([^]*\)/, rewritten)),
  };
}

/** Notes that the index or key is named after what is being renamed, if it is. */
function outdated<Part extends Index | ForeignKey>(table: Table, part: Part): Part {
  const derived =
    'columns' in part
      ? constraintNameOf(part.unique ? 'uniq' : 'idx', table.name, part.columns)
      : constraintNameOf('fk', table.name, [part.column]);
  return part.name === derived ? { ...part, isMisnamed: true } : part;
}
