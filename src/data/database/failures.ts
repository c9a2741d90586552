import { messageOf, type MillraceError } from '../../base/errors/index.ts';
import { databaseError } from './errors.ts';

export type FailureKind = 'unavailable' | 'duplicate' | 'reference' | 'conflict' | 'value' | 'statement';

/** Clients see the message of a 4xx error, so the engine's own, which names tables and values, is only its cause. */
export function databaseFailure(kind: FailureKind, cause: unknown, sql?: string): MillraceError {
  switch (kind) {
    case 'duplicate':
      return databaseError('DATABASE_DUPLICATE', 'A record with the same unique value exists.', { cause });
    case 'reference':
      return databaseError('DATABASE_REFERENCE', 'A record is still in use, or refers to one that is gone.', {
        cause,
      });
    case 'conflict':
      return databaseError('DATABASE_CONFLICT', 'The change collided with another. Try again.', { cause });
    case 'value':
      return databaseError('DATABASE_VALUE', 'A value is too long, out of range or malformed.', { cause });
    case 'unavailable':
      return databaseError('DATABASE_UNAVAILABLE', `The database is not available: ${messageOf(cause)}`, {
        cause,
        hint: 'Check the database and Neos.Flow.persistence.backendOptions.',
      });
    case 'statement': {
      const isSchemaBehind =
        /no such (table|column)|no column|(does not|doesn't) exist|unknown column|null|default value/i;
      return databaseError('DATABASE_STATEMENT', `The database refused a statement: ${messageOf(cause)}`, {
        cause,
        excerpt: sql && `  ${sql.slice(0, 500)}`,
        hint: isSchemaBehind.test(messageOf(cause))
          ? 'If the entities have changed, generate and run a migration.'
          : '',
      });
    }
  }
}
