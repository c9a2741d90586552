import type { ColumnType, TypedColumn } from './table-definition.ts';

const DIGITS_OF_A_DOUBLE = 15;
/** How many characters a number or a date may take as text. */
const LONGEST_SCALAR = 67;

/** The types that Flow gives its columns on one engine, without length, precision and scale. */
export type ColumnTypes = Readonly<Record<ColumnType, string>>;

export function sqlTypeOf(types: ColumnTypes, { type, length = 255, precision, scale = 0 }: TypedColumn): string {
  if (type === 'string') return `${types.string}(${length})`;
  if (type === 'decimal') return `${types.decimal}(${precision ?? 10},${scale})`;
  if (type === 'datetime' && precision) return types.datetime.replace(/^(\w+)(?:\(0\))?/, `$1(${precision})`);
  return types[type];
}

/** An engine's spelling of a type, as `sqlTypeOf` would spell it. */
export function normalisedType(type: string): string {
  return type
    .toUpperCase()
    .replace(/,\s+/, ',')
    .replace('CHARACTER VARYING', 'VARCHAR')
    .replace(/^((?:SMALL|BIG)?INT)\(\d+\)/, '$1');
}

/** Types that hold the same values count as one, so that a choice made by hand or by Flow stays. */
export function isSameType(one: string, other: string): boolean {
  const family = (type: string): string =>
    type
      .replace(/^((TINY|MEDIUM|LONG)?TEXT|CLOB|JSONB?)$/, 'TEXT')
      .replace(/^(TINY|MEDIUM|LONG)BLOB$/, 'BLOB')
      .replace(' UNSIGNED', '');
  return family(one) === family(other);
}

export function kindOf(type: string): 'text' | 'boolean' | 'number' | 'time' | 'other' {
  if (/CHAR|TEXT|CLOB|JSON/.test(type)) return 'text';
  if (type === 'BOOLEAN' || type === 'TINYINT(1)') return 'boolean';
  if (/INT\b|INTEGER|DOUBLE|REAL|FLOAT|NUMERIC|DECIMAL/.test(type)) return 'number';
  return /^(DATE|TIMESTAMP)/.test(type) ? 'time' : 'other';
}

export function isIntegerType(type: string): boolean {
  return kindOf(type) === 'number' && /INT/.test(type);
}

/** Whether every value of the one type is a value of the other. */
export function isWidening(from: string, to: string): boolean {
  if (isSameType(from, to)) return true;
  const [kind, newKind] = [kindOf(from), kindOf(to)];
  if (newKind === 'text')
    return kind !== 'other' && lengthOf(to) >= (kind === 'text' ? lengthOf(from) : LONGEST_SCALAR);
  if (kind === 'time') return newKind === 'time' && timeLengthOf(to) >= timeLengthOf(from);
  if (newKind !== 'number' || kind === 'text' || kind === 'other') return false;
  const [[whole, fraction], [newWhole, newFraction]] = [digitsOf(from), digitsOf(to)];
  if (newWhole === Infinity) return whole + fraction <= DIGITS_OF_A_DOUBLE;
  // The largest number of an integer type does not have nines in all places.
  const room = isIntegerType(to) && !isIntegerType(from) ? newWhole - 1 : newWhole;
  return room >= whole && newFraction >= fraction;
}

function lengthOf(type: string): number {
  return Number(/\((\d+)\)/.exec(type)?.[1] ?? Infinity);
}

/** How many characters of `2026-12-24 10:30:00.123456` a type for dates holds. */
export function timeLengthOf(type: string): number {
  if (type === 'DATE') return 10;
  // Without a number, PostgreSQL keeps six places.
  const places = Number(/\((\d)\)/.exec(type)?.[1] ?? (type.includes('TIME ZONE') ? 6 : 0));
  return places === 0 ? 19 : 20 + places;
}

/** Before and after the point. */
export function digitsOf(type: string): [whole: number, fraction: number] {
  if (kindOf(type) === 'boolean') return [1, 0];
  if (isIntegerType(type)) return [type.startsWith('BIG') ? 19 : type.startsWith('INT') ? 10 : 5, 0];
  const [, precision, scale] = /^(?:NUMERIC|DECIMAL)\((\d+)(?:,(\d+))?\)/.exec(type) ?? [];
  return precision ? [Number(precision) - Number(scale ?? 0), Number(scale ?? 0)] : [Infinity, Infinity];
}

/** What existing rows get in a new column that needs a value. */
export function fillerFor(type: string): string {
  if (type === 'BOOLEAN') return 'FALSE';
  if (type.startsWith('JSON')) return "'[]'";
  if (type === 'DATE') return "'1970-01-01'";
  if (/^(DATETIME|TIMESTAMP)/.test(type)) return "'1970-01-01 00:00:00'";
  if (/INT|DOUBLE|NUMERIC|DECIMAL/.test(type)) return '0';
  return type === 'BLOB' ? "X''" : "''";
}
