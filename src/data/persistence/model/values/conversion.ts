import type { SqlDates, SqlValue } from '../../../database/index.ts';

/** Why a value of the right type does not fit its column. */
export type Misfit = (
  | { readonly kind: 'length'; readonly maximum: number }
  | { readonly kind: 'range'; readonly minimum: string; readonly maximum: string }
  | { readonly kind: 'scale'; readonly maximum: number }
  | { readonly kind: 'digits'; readonly maximum: number }
  | { readonly kind: 'notation' | 'characters' | 'year' | 'item' | 'missing' }
) & {
  /** Each engine either stores the value whole or refuses it, so a program may try. */
  readonly isLeftToEngine?: boolean;
};

/** A value that a column can hold, such that no other lies between it and what a query was given. */
export interface Operand {
  readonly value: SqlValue;
  /** Whether what was given is below, at or above that value. */
  readonly side: -1 | 0 | 1;
  /** Storing what was given yields that value, so the two count as equal. */
  readonly isStoredAs?: boolean;
}

/** What one type of column does. It sees no null, and answers a value of the wrong type with undefined. */
export interface Conversion {
  decode(stored: unknown): unknown;
  encode(value: unknown): SqlValue | undefined;
  misfitOf?(value: unknown): Misfit | undefined;
  operandOf?(value: unknown): Operand | undefined;
}

/** What conversions need to know of the database and the application. */
export interface Storage {
  readonly dates: SqlDates;
  /** The zone in which the application reads and shows dates, if it names one. */
  readonly timeZone: string | undefined;
  /** Whether whole numbers have 64 bits in every column, and decimals are kept as floats. */
  readonly hasLooseNumbers: boolean;
}
