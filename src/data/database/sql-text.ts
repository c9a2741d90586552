import type { QuerySyntax } from './dialects/query-syntax.ts';

/** Replaces each match of `pattern` that is outside of quotes and comments. */
export function replaceInSql(
  syntax: QuerySyntax,
  sql: string,
  pattern: RegExp,
  replace: (match: string, offset: number) => string,
): string {
  let replaced = '';
  let copied = 0;
  for (const match of sql.matchAll(new RegExp(`${syntax.opaque}|(?<wanted>${pattern.source})`, 'g'))) {
    if (match.groups!.wanted === undefined) continue;
    replaced += sql.slice(copied, match.index) + replace(match[0], match.index);
    copied = match.index + match[0].length;
  }
  return replaced + sql.slice(copied);
}

export function placeholders(count: number): string {
  return '?, '.repeat(count).slice(0, -2);
}
