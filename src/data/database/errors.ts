import { defineErrors } from '../../base/errors/index.ts';

export const databaseError = defineErrors({
  DATABASE_SETTINGS: { summary: 'The persistence settings name no database that can be used.' },
  DATABASE_UNAVAILABLE: { summary: 'The database cannot be reached, or did not answer in time.', status: 503 },
  DATABASE_DUPLICATE: { summary: 'A value that must be unique is taken.', status: 409 },
  DATABASE_REFERENCE: { summary: 'A change would leave a reference to a record that does not exist.', status: 409 },
  DATABASE_CONFLICT: { summary: 'The database gave up a transaction that collided with another.', status: 409 },
  DATABASE_VALUE: { summary: 'A value is too long, out of range or malformed for its column.', status: 400 },
  DATABASE_STATEMENT: { summary: 'The database refused an SQL statement.' },
  QUERY_INVALID: { summary: 'A query names an unknown property, or uses a constraint that does not fit it.' },
  MIGRATION_INVALID: { summary: 'A migration is malformed, missing, or cannot be rolled back.' },
  MIGRATION_FAILED: { summary: 'The database refused a statement of a migration.' },
});
