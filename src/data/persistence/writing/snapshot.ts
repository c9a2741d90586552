import type { Dictionary } from '../../../base/values/index.ts';
import type { EntityState } from '../entity-state.ts';
import type { Relation } from '../model/entity-model.ts';
import { lazyHolderOf, setContent } from './planning/relation-field.ts';

type Restore = () => void;

/** Returns what makes the stored fields of an entity as they are now, and undoes changes made in place too. */
export function snapshotOf(state: EntityState): Restore {
  const entity = state.entity as Dictionary;
  const restores: Restore[] = [];
  const seen = new Set<object>();
  for (const [name, property] of state.model.properties) {
    // Its field is still being loaded, and to empty it again would remove what it holds.
    if (property.kind === 'relation' && !property.definition.lazy && !state.storedIn(property)) {
      restores.push(() => showStored(state, property));
      continue;
    }
    const value = entity[name];
    restores.push(() => void (entity[name] !== value && (entity[name] = value)));
    const holder = property.kind === 'relation' ? lazyHolderOf(state, property) : undefined;
    if (holder) restores.push(holder.snapshot());
    else if (property.kind !== 'relation') rememberDeeply(value, restores, seen);
    else if (Array.isArray(value)) restores.push(rememberProperties(value));
  }
  return () => restores.forEach((restore) => restore());
}

function showStored(state: EntityState, relation: Relation): void {
  const stored = state.loaded(relation);
  if (stored) setContent(state, relation, stored);
}

function rememberDeeply(value: unknown, restores: Restore[], seen: Set<object>): void {
  // Copying binary data for each transaction would cost too much.
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array || seen.has(value)) return;
  seen.add(value);
  if (value instanceof Date) {
    const time = value.getTime();
    return void restores.push(() => value.setTime(time));
  }
  const isKeyed = value instanceof Map || value instanceof Set;
  restores.push(isKeyed ? rememberEntries(value) : rememberProperties(value));
  for (const inner of isKeyed ? value.values() : Object.values(value)) rememberDeeply(inner, restores, seen);
}

function rememberEntries(collection: Map<unknown, unknown> | Set<unknown>): Restore {
  const entries = [...collection.entries()];
  return () => {
    collection.clear();
    for (const [key, item] of entries) {
      if (collection instanceof Map) collection.set(key, item);
      else collection.add(item);
    }
  };
}

function rememberProperties(object: object): Restore {
  const copy = Array.isArray(object) ? [...object] : { ...object };
  return () => {
    // These leave a frozen object alone.
    for (const key of Object.keys(object)) if (!Object.hasOwn(copy, key)) Reflect.deleteProperty(object, key);
    for (const [key, value] of Object.entries(copy)) Reflect.set(object, key, value);
    if (Array.isArray(copy)) Reflect.set(object, 'length', copy.length);
  };
}
