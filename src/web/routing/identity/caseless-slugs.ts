import { lowerAscii, upperAscii } from '../../../base/text/index.ts';

interface Statement {
  readonly sql: string;
  readonly parameters: readonly string[];
}

/**
 * Finds the rows whose slug is this one in any case, by a key that minds case. It grows spellings letter by letter, and
 * drops each as soon as no key lies between its ending in lower case and in upper case. That holds for a binary
 * collation and for a language's, so the work depends on the length of the slug and not on the size of the table.
 */
export function caselessSlugQuery(table: string, objectType: string, uriPattern: string, slug: string): Statement {
  const inScope = 'objecttype = ? AND uripattern = ?';
  const scope = [objectType, uriPattern];
  // With an order and a limit, the planner takes the key even while it believes the table to be small.
  const hasKeyBetween = (from: string, to: string): string => `(
    SELECT pathsegment FROM ${table}
    WHERE ${inScope} AND pathsegment BETWEEN spelt || ${from} AND spelt || ${to}
    ORDER BY pathsegment LIMIT 1
  ) IS NOT NULL`;
  const sql = `WITH RECURSIVE spellings (spelt, lowered, raised) AS (
    SELECT CAST('' AS TEXT), CAST(? AS TEXT), CAST(? AS TEXT)
    UNION
    SELECT spelt || SUBSTR(CASE WHEN is_raised = 1 THEN raised ELSE lowered END, 1, 1),
      SUBSTR(lowered, 2), SUBSTR(raised, 2)
    FROM spellings CROSS JOIN (SELECT 0 AS is_raised UNION ALL SELECT 1) AS cases
    WHERE lowered <> '' AND (${hasKeyBetween('lowered', 'raised')} OR ${hasKeyBetween('raised', 'lowered')})
  )
  SELECT spelt, (SELECT identifier FROM ${table} WHERE ${inScope} AND pathsegment = spelt)
  FROM spellings WHERE lowered = ''`;
  return { sql, parameters: [lowerAscii(slug), upperAscii(slug), ...scope, ...scope, ...scope] };
}
