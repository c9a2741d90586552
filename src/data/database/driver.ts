import type { MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';

export type SqlValue = string | number | bigint | boolean | Uint8Array | null;

export type Row = unknown[];

/** The forms in which a statement can answer. A `script` has no parameters, and is not kept prepared. */
export interface Answers {
  arrays: Row[];
  /** As `arrays`, for a statement that finds at most one row. SQLite then needs no cursor. */
  single: Row[];
  objects: Dictionary[];
  count: number;
  script: void;
}

export type Form = keyof Answers;

export function givesArrays(form: Form): form is 'arrays' | 'single' {
  return form === 'arrays' || form === 'single';
}

export interface Runner {
  run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): MaybePromise<Answers[F]>;
}

/** Outside of a transaction, each statement commits by itself. */
export interface Driver extends Runner {
  transaction<T>(work: (runner: Runner) => Promise<T>): Promise<T>;
  /** A transaction without a time limit, of which only one runs at a time among all processes. */
  changeSchema<T>(work: (runner: Runner) => Promise<T>): Promise<T>;
  /** Reads in batches, on a connection of its own. Only the last batch is not full. */
  stream(sql: string, parameters: readonly SqlValue[]): AsyncIterable<Row[]>;
  close(): Promise<void>;
}

export const STREAM_BATCH_SIZE = 500;
