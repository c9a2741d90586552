import { fromOrderedEntries, orderedEntries } from '../src/base/values/key-order.ts';
import type { Dictionary } from '../src/base/values/plain-data.ts';

export const DEFAULT_BASE_URI = 'http://localhost/';

/** The fields that all cases share. */
export interface Case {
  readonly id: string;
  /** An error is `{ error: true }`, with its `code` or, where any deliberate error will do, without. */
  readonly expect: Dictionary;
  readonly packages?: readonly string[];
  readonly files?: Dictionary<string> | [];
  readonly context?: string;
  readonly baseUri?: string;
  readonly locale?: string;
}

/** What each file in `suites/` exports. */
export interface Suite {
  /** Runs one case through the real code and answers in the shape of its `expect`. A deliberate error is thrown. */
  run(testCase: Case, source: CaseSource): Dictionary | Promise<Dictionary>;
}

export interface CaseSource {
  readonly directory: string;
  /** The case's JSON text, for inputs whose key order `JSON.parse` would lose. */
  readonly line: string;
}

/** PHP writes an empty map as `[]`. */
export function asMap<T>(value: Dictionary<T> | readonly T[] | null | undefined): Dictionary<T> {
  return { ...(value as Dictionary<T>) };
}

/** Turns each `{"$date": "…"}` into a Date. */
export function withDates<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withDates) as T;
  if ('$date' in value) return new Date(value.$date as string) as T;
  return fromOrderedEntries(orderedEntries(value as Dictionary).map(([key, item]) => [key, withDates(item)])) as T;
}

/** Like `JSON.parse`, but `orderedEntries` gives integer keys in the order of the text. */
export function parseInOrder<T>(json: string): T {
  const marked = json.replace(/"((?:[^"\\]|\\.)*)"(\s*:)?/g, (text, key, colon) => (colon ? `"_${key}":` : text));
  return JSON.parse(marked, (_key, value: unknown) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return fromOrderedEntries(Object.entries(value).map(([key, item]) => [key.slice(1), item]));
  }) as T;
}
