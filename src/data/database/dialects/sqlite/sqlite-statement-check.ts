import { replaceInSql } from '../../sql-text.ts';
import { COMMENTS } from '../standard-sql.ts';
import { sqliteSyntax } from './sqlite-syntax.ts';

const PLACEHOLDER = /\?\d*|(?<![\w$])[:@$]\w+/;
const GAP = String.raw`(?:\s|${COMMENTS})`;
const FILLER = new RegExp(`${COMMENTS}|[\\s;]+`, 'g');
const TRIGGER = new RegExp(String.raw`^${GAP}*CREATE\s+(TEMP\w*\s+)?TRIGGER\b`, 'i');
/** The statements within a trigger end with semicolons too. */
const END_OF_TRIGGER = new RegExp(String.raw`;${GAP}*[Ee][Nn][Dd]\b`);

/** As SQLite counts them. It would use the values of an earlier call for those that are not given. */
export function countParameters(sql: string): number {
  const names = new Set<string>();
  let count = 0;
  replaceInSql(sqliteSyntax, sql, PLACEHOLDER, (mark) => {
    if (/^\?\d/.test(mark)) count = Math.max(count, Number(mark.slice(1)));
    else if (mark === '?' || !names.has(mark)) count++;
    names.add(mark);
    return mark;
  });
  return count;
}

/** SQLite prepares the first statement, and says nothing of the rest. */
export function hasSeveralStatements(sql: string): boolean {
  if (!sql.includes(';')) return false;
  let end: number | undefined;
  replaceInSql(sqliteSyntax, sql, TRIGGER.test(sql) ? END_OF_TRIGGER : /;/, (match, offset) => {
    end ??= offset + match.length;
    return match;
  });
  return end !== undefined && sql.slice(end).replace(FILLER, '') !== '';
}
