import type { SqlValue } from '../../driver.ts';
import type { Bind, QuerySyntax } from '../query-syntax.ts';
import {
  BACKTICKS,
  castTo,
  COMMENTS,
  ON_CONFLICT_DO_NOTHING,
  onConflictDoUpdate,
  quoteWith,
  STANDARD_QUOTES,
} from '../standard-sql.ts';
import { compareText } from './sqlite-text.ts';

const BRACKETS = String.raw`\[[^\]]*\]`;

/** It needs no `transactionLock`, because only one transaction runs at a time. */
export const sqliteSyntax: QuerySyntax = {
  opaque: [COMMENTS, STANDARD_QUOTES, BACKTICKS, BRACKETS].join('|'),
  maxParameters: 32_766,
  hasCaselessKeys: false,
  hasLooseNumbers: true,
  skipDuplicates: ON_CONFLICT_DO_NOTHING,
  // An unknown name in double quotes is taken for text, so a missing column would go unnoticed.
  quote: quoteWith('`'),
  overwriteDuplicates: onConflictDoUpdate,
  castToText: castTo('TEXT'),
  compareText,
  packList,
  rowOrder: (alias) => `${alias}.rowid`,
  withoutIndex: (column) => `+${column}`,
};

/** A statement with thousands of placeholders takes megabytes, which libsql frees only at a garbage collection. */
function packList(values: readonly SqlValue[], bind: Bind): string | undefined {
  const survivesJson = (value: SqlValue): boolean =>
    typeof value === 'string' ? !/[\0\p{Surrogate}]/u.test(value) : Number.isSafeInteger(value);
  // The plus lets the column's affinity decide, as it does for a list of placeholders.
  return values.every(survivesJson) ? `(SELECT +value FROM json_each(${bind(JSON.stringify(values))}))` : undefined;
}
