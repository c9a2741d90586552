import { lowerAscii, upperAscii } from '../../../../base/text/index.ts';
import { databaseFailure } from '../../failures.ts';
import type { Bind, CaselessLookup, TextComparison } from '../query-syntax.ts';

/** How many letters narrow a caseless lookup. Each doubles the ranges of the index that are read. */
const NARROWING_LETTERS = 5;
/** SQLite's own limit, in bytes. */
const MAX_PATTERN_LENGTH = 50_000;

export function compareText(column: string, comparison: TextComparison, bind: Bind): string {
  if (comparison.length > MAX_PATTERN_LENGTH) throw databaseFailure('value', 'LIKE or GLOB pattern too complex');
  const pattern = comparison.pattern();
  return comparison.ignoreCase
    ? `${column} GLOB ${bind(globFor(pattern))}`
    : `${column} LIKE ${bind(pattern)} ESCAPE '\\'`;
}

export function caselessLookup(table: string, column: string, text: string): CaselessLookup {
  const ranges = caseRangesOf(text);
  return {
    source: `(VALUES ${ranges.map(() => '(?, ?)').join(', ')}) CROSS JOIN ${table}`,
    sourceParameters: ranges.flat(),
    condition: `${column} BETWEEN column1 AND column2 AND ${column} = ? COLLATE NOCASE`,
  };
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

/** Narrow ranges of a case-sensitive index that together hold every spelling of the text. */
function caseRangesOf(text: string): [from: string, to: string][] {
  const lowered = lowerAscii(text);
  let prefixes = [''];
  let length = 0;
  for (; length < text.length && prefixes.length < 2 ** NARROWING_LETTERS; length++) {
    const spellings = [...new Set([lowered[length]!, upperAscii(lowered[length]!)])];
    prefixes = prefixes.flatMap((prefix) => spellings.map((character) => prefix + character));
  }
  const rest = lowered.slice(length);
  return prefixes.map((prefix) => [prefix + upperAscii(rest), prefix + rest]);
}
