import type { Engine } from './connection-options.ts';

const COMMENTS = String.raw`--[^\n]*|/\*[^]*?(?:\*/|$)`;
const STANDARD_QUOTES = String.raw`'[^']*'|"[^"]*"`;

/** What is text, a name or a comment to each engine, and so holds no placeholder and ends no statement. */
const OPAQUE: Record<Engine, string> = {
  sqlite: String.raw`${COMMENTS}|${STANDARD_QUOTES}|\x60[^\x60]*\x60`,
  postgresql: String.raw`${COMMENTS}|\b[eE]'(?:[^'\\]|\\[^])*'|${STANDARD_QUOTES}|\$(?<tag>[A-Za-z_]*)\$[^]*?\$\k<tag>\$`,
  mariadb: String.raw`${COMMENTS}|'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\x60[^\x60]*\x60`,
};

/** Replaces each match of `pattern` that is outside of quotes and comments. */
export function replaceInSql(
  engine: Engine,
  sql: string,
  pattern: RegExp,
  replace: (match: string, offset: number) => string,
): string {
  let replaced = '';
  let copied = 0;
  for (const match of sql.matchAll(new RegExp(`${OPAQUE[engine]}|(?<wanted>${pattern.source})`, 'g'))) {
    if (match.groups!.wanted === undefined) continue;
    replaced += sql.slice(copied, match.index) + replace(match[0], match.index);
    copied = match.index + match[0].length;
  }
  return replaced + sql.slice(copied);
}

export function quoteName(engine: Engine, name: string): string {
  // SQLite takes an unknown name in double quotes for text, so a missing column would go unnoticed.
  const mark = engine === 'postgresql' ? '"' : '`';
  return mark + (name.includes(mark) ? name.replaceAll(mark, mark + mark) : name) + mark;
}

export function placeholders(count: number): string {
  return '?, '.repeat(count).slice(0, -2);
}
