import type { Dictionary } from './plain-data.ts';

// JavaScript lists the integer keys of an object first and in ascending order. YAML and PHP keep them as written.
const KEY_ORDER = Symbol('key order');
const DIGIT_NINE = 57;

type Ordered = { readonly [KEY_ORDER]?: readonly string[] };

/** False for a key that an object is sure to keep in its place. */
export function mayBeInteger(key: string): boolean {
  return key.charCodeAt(0) <= DIGIT_NINE;
}

/** Like `Object.fromEntries`, but `orderedEntries` gives the entries back in this order. */
export function fromOrderedEntries<T>(entries: readonly (readonly [string, T])[]): Dictionary<T> {
  const map: Dictionary<T> = {};
  let mayHaveIntegerKey = false;
  for (const [key, value] of entries) {
    if (key === '__proto__') continue;
    map[key] = value;
    mayHaveIntegerKey ||= mayBeInteger(key);
  }
  if (!mayHaveIntegerKey) return map;
  const keys = new Set(entries.map(([key]) => key));
  return Object.defineProperty(map, KEY_ORDER, { value: [...keys] });
}

/** Like `Object.entries`, but a map from the configuration keeps the order of its files, integer keys too. */
export function orderedEntries<T>(map: Readonly<Dictionary<T>> | readonly T[]): [string, T][] {
  const order = (map as Ordered)[KEY_ORDER];
  if (order === undefined) return Object.entries(map);
  const keys = [...new Set([...order, ...Object.keys(map)])].filter((key) => Object.hasOwn(map, key));
  return keys.map((key) => [key, (map as Dictionary<T>)[key]!]);
}

const INTEGER_KEY = /^(?:0|-?[1-9]\d{0,14})$/;

/** As in PHP, a key that spells an integer is that integer. */
export function normalizeKey(key: unknown): unknown {
  return typeof key === 'string' && INTEGER_KEY.test(key) ? Number(key) : key;
}
