// What more than one engine writes alike.
import type { Bind, TextComparison } from './query-syntax.ts';

export const COMMENTS = String.raw`--[^\n]*|/\*[^]*?(?:\*/|$)`;
export const STANDARD_QUOTES = String.raw`'[^']*'|"[^"]*"`;
export const BACKTICKS = '`[^`]*`';

export const ON_CONFLICT_DO_NOTHING = 'ON CONFLICT DO NOTHING';

export function quoteWith(mark: string): (name: string) => string {
  return (name) => mark + (name.includes(mark) ? name.replaceAll(mark, mark + mark) : name) + mark;
}

export function onConflictDoUpdate(columns: readonly string[], keyColumns: readonly string[]): string {
  const assignments = columns.map((name) => `${name} = excluded.${name}`);
  return `ON CONFLICT (${keyColumns.join(', ')}) DO UPDATE SET ${assignments.join(', ')}`;
}

export function castTo(type: string): (expression: string) => string {
  return (expression) => `CAST(${expression} AS ${type})`;
}

export function compareWithLower(column: string, { pattern, text, ignoreCase }: TextComparison, bind: Bind): string {
  if (!ignoreCase) return `${column} LIKE ${bind(pattern())}`;
  if (text === undefined) return `LOWER(${column}) LIKE LOWER(${bind(pattern())})`;
  return `LOWER(${column}) = LOWER(${bind(text)})`;
}
