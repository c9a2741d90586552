import type { QuerySyntax } from '../query-syntax.ts';
import {
  castTo,
  COMMENTS,
  compareWithLower,
  ON_CONFLICT_DO_NOTHING,
  onConflictDoUpdate,
  quoteWith,
  STANDARD_QUOTES,
} from '../standard-sql.ts';

const ESCAPE_STRING = String.raw`\b[eE]'(?:[^'\\]|\\[^])*'`;
const DOLLAR_QUOTES = String.raw`\$(?<tag>[A-Za-z_]*)\$[^]*?\$\k<tag>\$`;

export const postgresqlSyntax: QuerySyntax = {
  opaque: [COMMENTS, ESCAPE_STRING, STANDARD_QUOTES, DOLLAR_QUOTES].join('|'),
  maxParameters: 65_535,
  hasCaselessKeys: false,
  skipDuplicates: ON_CONFLICT_DO_NOTHING,
  transactionLock: 'SELECT pg_advisory_xact_lock(hashtext(?), hashtext(?))',
  quote: quoteWith('"'),
  overwriteDuplicates: onConflictDoUpdate,
  castToText: castTo('TEXT'),
  compareText: compareWithLower,
  withoutIndex: (column) => `(${column} || '')`,
};
