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
  const comparison = { pattern, text: operator === 'like' ? undefined : text, ignoreCase: Boolean(ignoreCase) };
  return sql.database.dialect.syntax.compareText(column, comparison, (value) => sql.bind(value));
}
