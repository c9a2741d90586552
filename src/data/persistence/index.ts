export { Collection } from './collection.ts';
export type { Constraint } from './constraint.ts';
export {
  column,
  entity,
  identifier,
  identity,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  transient,
  valueObject,
  version,
} from './decorators.ts';
export type { EntityDefinition, Orderings } from './model/entity-definition.ts';
export type { EntityModel, EntityType, Property, Relation } from './model/entity-model.ts';
export type { Misfit } from './model/values/conversion.ts';
export { persistenceModule } from './module.ts';
export { PersistenceManager } from './persistence-manager.ts';
export { writeOnlyAllowedObjects } from './persistence-middleware.ts';
export type { QueryFilter } from './query-filters.ts';
export { QueryResult } from './query-result.ts';
export { Query } from './query.ts';
export { Ref } from './ref.ts';
export { Repository, type Criteria } from './repository.ts';
export { entityCatalog, persistenceManager } from './services.ts';
export { storedValueOf } from './stored-value.ts';
export type { CommitChanges, CommitListener } from './writing/committer.ts';
