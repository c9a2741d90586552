import type { Constraint } from '../constraint.ts';
import type { StatementBuilder } from './statement-builder.ts';

/** LIKE, and equality without regard to case. In a pattern, a backslash makes the next character an ordinary one. */
export function compareText(
  sql: StatementBuilder,
  column: string,
  { operator, operand, ignoreCase }: Extract<Constraint, { kind: 'comparison' }>,
): string {
  const text = String(operand);
  const comparison = {
    pattern: () => (operator === 'like' ? withLastEscapeClosed(text) : text.replace(/[%_\\]/g, '\\$&')),
    length: text.length,
    text: operator === 'like' ? undefined : text,
    ignoreCase: Boolean(ignoreCase),
  };
  return sql.database.dialect.syntax.compareText(column, comparison, (value) => sql.bind(value));
}

/** A backslash at the very end has nothing to escape, and PostgreSQL would refuse it. */
function withLastEscapeClosed(pattern: string): string {
  let backslashes = 0;
  while (pattern.at(-1 - backslashes) === '\\') backslashes++;
  return backslashes % 2 === 0 ? pattern : `${pattern}\\`;
}
