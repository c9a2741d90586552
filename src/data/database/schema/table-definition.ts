import type { Dictionary } from '../../../base/values/index.ts';

/** Named as in Doctrine. `array` is PHP's serialisation format. */
export type ColumnType =
  | 'string'
  | 'text'
  | 'smallint'
  | 'integer'
  | 'bigint'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'datetime'
  | 'date'
  | 'json'
  | 'simple_array'
  | 'array'
  | 'blob';

export interface ColumnOptions {
  readonly type?: ColumnType;
  /** Defaults to the field's name in lower case. On an embedded value object, the prefix of its columns. */
  readonly name?: string;
  readonly length?: number;
  /** The digits of a `decimal`, or those of a `datetime` after its seconds: 3 keeps milliseconds. */
  readonly precision?: number;
  readonly scale?: number;
  readonly nullable?: boolean;
  readonly unique?: boolean;
}

export interface TypedColumn extends ColumnOptions {
  readonly type: ColumnType;
}

/** A table that has no entity and is used through `Database`. */
export interface TableDefinition {
  readonly name: string;
  readonly columns: Readonly<Dictionary<TypedColumn>>;
  readonly primaryKey: readonly string[];
  readonly indexes?: readonly { readonly columns: readonly string[]; readonly unique?: boolean }[];
}
