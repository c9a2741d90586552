import { EntityState } from './entity-state.ts';

/** What a field held when its entity was last read or written. Undefined while the entity is new. */
export function storedValueOf(entity: object, fieldName: string): unknown {
  const state = EntityState.of(entity);
  const property = state?.model.properties.get(fieldName);
  if (!state?.row || property?.kind !== 'field') return undefined;
  return property.column.codec.decode(state.row[property.column.index]);
}
