import { defineErrors } from '../../base/errors/errors.ts';

export const persistenceError = defineErrors({
  DATABASE_SETTINGS: { summary: 'The persistence settings name no database that can be used.' },
  DATABASE_UNAVAILABLE: { summary: 'The database cannot be reached, or did not answer in time.', status: 503 },
  DATABASE_DUPLICATE: { summary: 'A value that must be unique is taken.', status: 409 },
  DATABASE_REFERENCE: { summary: 'A change would leave a reference to a record that does not exist.', status: 409 },
  DATABASE_CONFLICT: { summary: 'The database gave up a transaction that collided with another.', status: 409 },
  DATABASE_VALUE: { summary: 'A value is too long, out of range or malformed for its column.', status: 400 },
  DATABASE_STATEMENT: { summary: 'The database refused an SQL statement.' },
  ENTITY_MAPPING: { summary: 'An entity or one of its fields cannot be mapped to a table.' },
  ENTITY_UNKNOWN: { summary: 'An object or class is not an entity, or not the one that its repository keeps.' },
  ENTITY_NOT_ADDED: { summary: 'A new entity was updated or referred to without being added to its repository.' },
  ENTITY_NOT_LOADED: { summary: 'A `Collection` or `Ref` was read before it was loaded.' },
  ENTITY_VALUE: { summary: 'A field or column holds a value that does not fit its type.' },
  ENTITY_STALE: { summary: 'Someone else changed or removed an entity since it was read.', status: 409 },
  QUERY_INVALID: { summary: 'A query names an unknown property, or uses a constraint that does not fit it.' },
  MIGRATION_INVALID: { summary: 'A migration is malformed, missing, or cannot be rolled back.' },
  MIGRATION_FAILED: { summary: 'The database refused a statement of a migration.' },
});
