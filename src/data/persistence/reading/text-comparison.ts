import type { Constraint } from '../constraint.ts';
import type { StatementBuilder } from './statement-builder.ts';

/** LIKE, and equality without regard to case. In a pattern, a backslash makes the next character an ordinary one. */
export function compareText(
  sql: StatementBuilder,
  column: string,
  { operator, operand, ignoreCase }: Extract<Constraint, { kind: 'comparison' }>,
): string {
  const text = String(operand);
  // A backslash at the very end has nothing to escape, and PostgreSQL would refuse it.
  const pattern =
    operator === 'like' ? text.replace(/\\([^]?)/g, (_, next) => `\\${next || '\\'}`) : text.replace(/[%_\\]/g, '\\$&');
  if (sql.database.engine === 'sqlite') {
    return ignoreCase
      ? `${column} GLOB ${sql.bind(globFor(pattern))}`
      : `${column} LIKE ${sql.bind(pattern)} ESCAPE '\\'`;
  }
  if (!ignoreCase) return `${column} LIKE ${sql.bind(pattern)}`;
  return `LOWER(${column}) ${operator === 'like' ? `LIKE LOWER(${sql.bind(pattern)})` : `= LOWER(${sql.bind(text)})`}`;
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
