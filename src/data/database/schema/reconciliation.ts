// What an existing table should become. Whatever is fine as it is stays the very same object, under its own name.
import { databaseError } from '../errors.ts';
import { isSameType } from './column-types.ts';
import { named, withoutColumns, type ForeignKey, type Index, type Table } from './table.ts';

/** The unique indexes that Flow or we have named. Other indexes were made by hand, and stay. */
const GENERATED_INDEX = /^(flow_identity_|uniq_[\da-f]+$)/i;

export function reconciled(actual: Table, expected: Table): Table {
  if (actual.primaryKey.toSorted().join() !== expected.primaryKey.toSorted().join()) {
    const reason = `The primary key of ${actual.name} is (${actual.primaryKey.join(', ')}), not (${expected.primaryKey.join(', ')}).`;
    throw databaseError('MIGRATION_INVALID', reason, { hint: 'Change a primary key in a migration of your own.' });
  }
  const kept = withoutColumns(actual, (name) => !named(expected.columns, name));
  const isWanted = (index: Index): boolean => expected.indexes.some((one) => one.unique && serves(index, one));
  const indexes = kept.indexes.filter((index) => !GENERATED_INDEX.test(index.name) || isWanted(index));
  const foreignKeys = expected.foreignKeys.map((key) => kept.foreignKeys.find((one) => isSameKey(one, key)) ?? key);
  return {
    ...actual,
    columns: expected.columns.map((column) => {
      const existing = named(actual.columns, column.name);
      return existing?.nullable === column.nullable && isSameType(existing.type, column.type) ? existing : column;
    }),
    indexes: [...indexes, ...expected.indexes.filter((wanted) => !indexes.some((index) => serves(index, wanted)))],
    foreignKeys: [
      ...foreignKeys,
      ...kept.foreignKeys.filter((key) => !foreignKeys.some((one) => one.column === key.column)),
    ],
  };
}

/** Only adds columns, with those of their indexes and keys that no existing row can violate. */
export function extended(actual: Table, expected: Table): Table {
  const missing = withoutColumns(expected, (name) => named(actual.columns, name) !== undefined);
  const harmless = withoutColumns(missing, (name) => !named(missing.columns, name)?.nullable);
  return {
    ...actual,
    columns: [...actual.columns, ...missing.columns],
    indexes: [...actual.indexes, ...harmless.indexes.filter((index) => !named(actual.indexes, index.name))],
    foreignKeys: [...actual.foreignKeys, ...harmless.foreignKeys],
  };
}

function serves(index: Index, wanted: Index): boolean {
  if (wanted.unique) return index.unique && index.columns.toSorted().join() === wanted.columns.toSorted().join();
  return wanted.columns.every((column, place) => index.columns[place] === column);
}

function isSameKey(existing: ForeignKey, wanted: ForeignKey): boolean {
  const isSameRule = wanted.onDelete === undefined || wanted.onDelete === existing.onDelete;
  return existing.column === wanted.column && existing.targetTable === wanted.targetTable && isSameRule;
}
