import type { QuerySyntax } from '../query-syntax.ts';
import {
  BACKTICKS,
  castTo,
  COMMENTS,
  ON_CONFLICT_DO_NOTHING,
  onConflictDoUpdate,
  quoteWith,
  STANDARD_QUOTES,
} from '../standard-sql.ts';
import { caselessLookup, compareText } from './sqlite-text.ts';

/** It needs no `transactionLock`, because only one transaction runs at a time. */
export const sqliteSyntax: QuerySyntax = {
  opaque: [COMMENTS, STANDARD_QUOTES, BACKTICKS].join('|'),
  maxParameters: 32_766,
  hasCaselessKeys: false,
  skipDuplicates: ON_CONFLICT_DO_NOTHING,
  // An unknown name in double quotes is taken for text, so a missing column would go unnoticed.
  quote: quoteWith('`'),
  overwriteDuplicates: onConflictDoUpdate,
  castToText: castTo('TEXT'),
  compareText,
  caselessLookup,
  rowOrder: (alias) => `${alias}.rowid`,
  withoutIndex: (column) => `+${column}`,
};
