import type { QuerySyntax } from '../query-syntax.ts';
import { BACKTICKS, castTo, COMMENTS, compareWithLower, quoteWith } from '../standard-sql.ts';

const QUOTES_WITH_ESCAPES = String.raw`'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"`;

/** It has no `skipDuplicates`, because INSERT IGNORE also passes over values that do not fit. */
export const mariadbSyntax: QuerySyntax = {
  opaque: [COMMENTS, QUOTES_WITH_ESCAPES, BACKTICKS].join('|'),
  maxParameters: 65_535,
  hasCaselessKeys: true,
  quote: quoteWith('`'),
  overwriteDuplicates(columns) {
    const assignments = columns.map((name) => `${name} = VALUES(${name})`);
    return `ON DUPLICATE KEY UPDATE ${assignments.join(', ')}`;
  },
  castToText: castTo('CHAR'),
  compareText: compareWithLower,
};
