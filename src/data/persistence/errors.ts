import { defineErrors } from '../../base/errors/index.ts';

export const persistenceError = defineErrors({
  ENTITY_MAPPING: { summary: 'An entity or one of its fields cannot be mapped to a table.' },
  ENTITY_FIELD_UNSTORED: { summary: 'A field from a mixin, or from a base class outside `Classes/`, is not stored.' },
  ENTITY_UNKNOWN: { summary: 'An object or class is not an entity, or not the one that its repository keeps.' },
  ENTITY_NOT_ADDED: { summary: 'A new entity was updated or referred to without being added to its repository.' },
  ENTITY_NOT_LOADED: { summary: 'A `Collection` or `Ref` was read before it was loaded.' },
  ENTITY_VALUE: { summary: 'A field or column holds a value that does not fit its type.' },
  ENTITY_STALE: { summary: 'Someone else changed or removed an entity since it was read.', status: 409 },
});
