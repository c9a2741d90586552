import { isPlainObject, type Class, type Dictionary } from '../../../../base/values/index.ts';
import { describeValue } from '../../../../php/index.ts';
import type { SqlValue } from '../../../database/index.ts';
import type { EntityState } from '../../entity-state.ts';
import { persistenceError } from '../../errors.ts';
import type { EntityCatalog } from '../../model/entity-catalog.ts';
import type { Column, Embedded, Field } from '../../model/entity-model.ts';
import type { RelationChange } from './relation-change.ts';

/** How an entity in memory differs from what is stored. */
export interface EntityChange {
  readonly state: EntityState;
  readonly isNew: boolean;
  /** All columns of a new entity, and the changed ones of another. */
  readonly values: Map<Column, SqlValue>;
  /** The new entities that its changed foreign keys refer to. */
  readonly dependencies: Map<Column, EntityState>;
  readonly relations: readonly RelationChange[];
}

/** Undefined if nothing has changed. */
export function entityChangeOf(
  state: EntityState,
  relations: readonly RelationChange[],
  catalog: EntityCatalog,
): EntityChange | undefined {
  const { model, entity, row } = state;
  const change: EntityChange = { state, isNew: !row, values: new Map(), dependencies: new Map(), relations };
  for (const property of model.properties.values()) {
    if (property.kind === 'relation' || property.name === model.versionProperty) continue;
    collectValues(change, property, (entity as Dictionary)[property.name], property.name);
  }
  if (row && change.values.has(model.hierarchy.columns[0]!)) {
    throw persistenceError('ENTITY_VALUE', `The identifier of a stored ${model.objectName} cannot change.`);
  }
  const changedRelations = relations.filter(({ added, removed }) => added.length + removed.length > 0);
  for (const { relation, members } of row ? changedRelations : relations) {
    if (relation.storage.kind !== 'column') continue;
    const target = members?.[0] && catalog.stateOf(members[0]);
    change.values.set(relation.storage.column, target?.identifier ?? null);
    if (target && !target.row) change.dependencies.set(relation.storage.column, target);
  }
  if (row) return change.values.size + changedRelations.length > 0 ? change : undefined;
  change.values.delete(model.hierarchy.columns[0]!);
  if (model.hierarchy.discriminator) change.values.set(model.hierarchy.discriminator, model.discriminatorValue);
  return change;
}

/** An instance of a subclass would come back without its class and its own fields. */
function fitsEmbedded(value: unknown, embeds: Class): boolean {
  return isPlainObject(value) || (value as object).constructor === embeds;
}

function collectValues(change: EntityChange, property: Field | Embedded, value: unknown, path: string): void {
  if (property.kind === 'embedded') {
    const { embeds, location } = property.definition;
    if (value !== null && value !== undefined && !fitsEmbedded(value, embeds)) {
      const reason = `${change.state.model.objectName}.${path} holds ${describeValue(value)}, but its columns are those of ${embeds.name}.`;
      throw persistenceError('ENTITY_VALUE', reason, {
        ...location,
        hint: "@column({ type: 'json' }) stores subclasses too.",
      });
    }
    for (const inner of property.properties) {
      collectValues(change, inner, (value as Dictionary | null | undefined)?.[inner.name], `${path}.${inner.name}`);
    }
    return;
  }
  const { codec, definition, index } = property.column;
  const { row, model } = change.state;
  if (row && codec.isStored(value, row[index])) return;
  const encoded = codec.encode(value);
  if (encoded === null && !definition.nullable) {
    throw persistenceError('ENTITY_VALUE', `${model.objectName}.${path} has no value, but its column needs one.`, {
      ...definition.location,
      hint: 'Give the field a value, or add null to its type.',
    });
  }
  change.values.set(property.column, encoded);
}
