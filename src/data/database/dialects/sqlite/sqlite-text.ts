import { databaseFailure } from '../../failures.ts';
import type { Bind, TextComparison } from '../query-syntax.ts';

/** SQLite's own limit, in bytes. */
const MAX_PATTERN_LENGTH = 50_000;

export function compareText(column: string, comparison: TextComparison, bind: Bind): string {
  if (comparison.length > MAX_PATTERN_LENGTH) throw databaseFailure('value', 'LIKE or GLOB pattern too complex');
  const pattern = comparison.pattern();
  return comparison.ignoreCase
    ? `${column} GLOB ${bind(globFor(pattern))}`
    : `${column} LIKE ${bind(pattern)} ESCAPE '\\'`;
}

/** SQLite knows the case of ASCII letters only, so each letter becomes a class of both its forms. */
function globFor(pattern: string): string {
  return pattern.replace(/(\\?)([^])/gu, (_, escape: string, character: string) => {
    if (!escape && (character === '%' || character === '_')) return character === '%' ? '*' : '?';
    const forms = new Set([character, character.toLowerCase(), character.toUpperCase()]);
    const single = [...forms].filter((form) => form.length === character.length);
    return single.length > 1 || '*?['.includes(character) ? `[${single.join('')}]` : character;
  });
}
