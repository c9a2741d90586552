import type { SqlValue } from '../driver.ts';

/** Adds a value to a statement, and returns its placeholder. */
export type Bind = (value: SqlValue) => string;

export interface TextComparison {
  /** For LIKE, where a backslash makes the next character an ordinary one. */
  pattern(): string;
  /** Of the operand, so that one that is too long can be refused before its pattern is made. */
  readonly length: number;
  /** The only text that the pattern matches, if it was made from one. */
  readonly text: string | undefined;
  readonly ignoreCase: boolean;
}

/** How an engine writes queries. Names and expressions are given as SQL, already quoted. */
export interface QuerySyntax {
  /** The source of a pattern for text, names and comments, which hold no placeholder and end no statement. */
  readonly opaque: string;
  /** How many values one statement may have. */
  readonly maxParameters: number;
  /** Whether our text columns, and so their keys, take text that differs only in case for the same. */
  readonly hasCaselessKeys: boolean;
  /** Whether whole numbers have 64 bits in every column, and decimals are kept as floats. */
  readonly hasLooseNumbers?: boolean;
  /** Ends an INSERT that does nothing if a unique value is taken. Without it, a transaction survives that error. */
  readonly skipDuplicates?: string;
  /** Waits for a lock, named by two parameters, that lasts until the transaction ends, if the engine has such locks. */
  readonly transactionLock?: string;
  quote(name: string): string;
  /** Ends an INSERT that overwrites the row with the same key. */
  overwriteDuplicates(columns: readonly string[], keyColumns: readonly string[]): string;
  castToText(expression: string): string;
  compareText(column: string, comparison: TextComparison, bind: Bind): string;
  /** What follows IN for a long list, if the engine can take these values as one. */
  packList?(values: readonly SqlValue[], bind: Bind): string | undefined;
  /** A unique term to order a table's rows by, if there is a cheaper one than the primary key. */
  rowOrder?(alias: string): string;
  /** The column such that no index is chosen for its sake, if the planner needs to be told. */
  withoutIndex?(column: string): string;
}
