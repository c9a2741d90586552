import { isPlainObject, normalizeKey, type Dictionary } from '../../base/values/index.ts';

/** What stands for a PHP array: an array, a plain object, a Map or any other iterable. */
export type FluidCollection = Iterable<unknown> | Readonly<Dictionary>;

export type Entry = readonly [key: unknown, value: unknown];

export function isCollection(value: unknown): value is FluidCollection {
  return typeof value === 'object' && value !== null && (Symbol.iterator in value || isPlainObject(value));
}

export function valuesOf(collection: FluidCollection): readonly unknown[] {
  if (Array.isArray(collection)) return collection;
  if (collection instanceof Map) return [...collection.values()];
  return Symbol.iterator in collection ? [...(collection as Iterable<unknown>)] : Object.values(collection);
}

export function entriesOf(collection: FluidCollection): Entry[] {
  if (collection instanceof Map) return Array.from(collection, ([key, value]) => [normalizeKey(key), value]);
  if (Symbol.iterator in collection) return Array.from(collection as Iterable<unknown>, (value, key) => [key, value]);
  return Object.entries(collection).map(([key, value]) => [normalizeKey(key), value]);
}

export function dictionaryOf(collection: FluidCollection): Readonly<Dictionary> {
  return isPlainObject(collection) ? collection : Object.fromEntries(entriesOf(collection) as [string, unknown][]);
}

export function sizeOf(collection: FluidCollection): number {
  return collection instanceof Map || collection instanceof Set ? collection.size : valuesOf(collection).length;
}

export function isList(entries: readonly Entry[]): boolean {
  return entries.every(([key], index) => key === index);
}

/** The plainest collection that keeps these keys in this order: an array, else an object, else a Map. */
export function collectionFrom(entries: Iterable<Entry>): FluidCollection {
  const map = new Map(entries);
  const unique = [...map];
  if (isList(unique)) return [...map.values()];
  if (unique.some(([key]) => typeof key !== 'string' && typeof key !== 'number')) return map;
  const object = Object.fromEntries(unique as [string, unknown][]);
  return Object.keys(object).every((key, index) => key === String(unique[index]![0])) ? object : map;
}
