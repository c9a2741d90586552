// What an existing table should become. Whatever is fine as it is stays the very same object, under its own name.
import { databaseError } from '../errors.ts';
import { isSameType, kindOf } from './column-types.ts';
import type { TableChange } from './schema-statements.ts';
import { named, withoutColumns, type ForeignKey, type Index, type Table, type TableColumn } from './table.ts';

/** The unique indexes that Flow or we have named. Other indexes were made by hand, and stay. */
const GENERATED_INDEX = /^(flow_identity_|uniq_[\da-f]+$)/i;

export function reconciled(actual: Table, expected: Table): Table {
  if (actual.primaryKey.toSorted().join() !== expected.primaryKey.toSorted().join()) {
    const reason = `The primary key of ${actual.name} is (${actual.primaryKey.join(', ')}), not (${expected.primaryKey.join(', ')}).`;
    throw databaseError('MIGRATION_INVALID', reason, { hint: 'Change a primary key in a migration of your own.' });
  }
  const kept = withoutMisnamed(withoutColumns(actual, (name) => !named(expected.columns, name)));
  const isWanted = (index: Index): boolean => expected.indexes.some((one) => one.unique && serves(index, one));
  const indexes = kept.indexes.filter((index) => !GENERATED_INDEX.test(index.name) || isWanted(index));
  const foreignKeys = expected.foreignKeys.map((key) => kept.foreignKeys.find((one) => isSameKey(one, key)) ?? key);
  return {
    ...actual,
    discriminator: expected.discriminator,
    columns: expected.columns.map((column) => reconciledColumn(named(actual.columns, column.name), column)),
    indexes: [...indexes, ...expected.indexes.filter((wanted) => !indexes.some((index) => serves(index, wanted)))],
    foreignKeys: [
      ...foreignKeys,
      ...kept.foreignKeys.filter((key) => !foreignKeys.some((one) => one.column === key.column)),
    ],
  };
}

/** A column keeps its default, collation and comment, unless it is to hold another kind of value. */
export function reconciledColumn(existing: TableColumn | undefined, wanted: TableColumn): TableColumn {
  if (!existing) return wanted;
  if (isSameType(existing.type, wanted.type)) {
    if (existing.nullable === wanted.nullable) return existing;
    return { ...existing, nullable: wanted.nullable, filler: wanted.filler };
  }
  const isSameKind = kindOf(existing.type) === kindOf(wanted.type) && !wanted.structure;
  if (isSameKind) return { ...wanted, default: existing.default, attributes: existing.attributes };
  const attributes = existing.attributes?.replace(/^(\s*(CHARACTER SET|COLLATE|ON UPDATE) \S+)+\s*/i, '');
  return { ...wanted, default: undefined, attributes };
}

/** Only adds columns, with those of their indexes and keys that no existing row can violate. */
export function extended(actual: Table, expected: Table): Table {
  const missing = withoutColumns(expected, (name) => named(actual.columns, name) !== undefined);
  const harmless = withoutColumns(missing, (name) => !named(missing.columns, name)?.nullable);
  return {
    ...actual,
    discriminator: expected.discriminator,
    columns: [...actual.columns, ...missing.columns],
    indexes: [...actual.indexes, ...harmless.indexes.filter((index) => !named(actual.indexes, index.name))],
    foreignKeys: [...actual.foreignKeys, ...harmless.foreignKeys],
  };
}

function withoutMisnamed(table: Table): Table {
  const indexes = table.indexes.filter((index) => !index.isMisnamed);
  return { ...table, indexes, foreignKeys: table.foreignKeys.filter((key) => !key.isMisnamed) };
}

function serves(index: Index, wanted: Index): boolean {
  if (wanted.unique) return index.unique && index.columns.toSorted().join() === wanted.columns.toSorted().join();
  return wanted.columns.every((column, place) => index.columns[place] === column);
}

export function isSameKey(existing: ForeignKey, wanted: ForeignKey): boolean {
  const isSameRule = wanted.onDelete === undefined || wanted.onDelete === existing.onDelete;
  return existing.column === wanted.column && existing.targetTable === wanted.targetTable && isSameRule;
}

/** Tables that no entity names are never part of a change. */
export function changesTo(
  actual: readonly Table[],
  expected: readonly Table[],
  merge: (actual: Table, expected: Table) => Table,
): TableChange[] {
  return expected.map((wanted) => {
    const from = named(actual, wanted.name);
    return { from, to: from ? merge(from, wanted) : wanted };
  });
}
