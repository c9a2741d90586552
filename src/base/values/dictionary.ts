import type { Dictionary } from './plain-data.ts';

const LARGEST_INDEX = 2 ** 32 - 2;
const SMALL_INDEX = 16;

/**
 * `Object.fromEntries` for keys from outside, none of which may be forbidden. Given the one key `1000`, V8 reserves
 * 12 KB for the indexes below it, unless the object has once had an index too large for that.
 */
export function dictionaryOf(entries: readonly (readonly [string, unknown])[]): Dictionary {
  const dictionary: Dictionary = {};
  const denseLimit = 2 * entries.length + SMALL_INDEX;
  if (entries.some(([key]) => Number(key) > denseLimit)) {
    dictionary[LARGEST_INDEX] = undefined;
    delete dictionary[LARGEST_INDEX];
  }
  for (const [key, value] of entries) dictionary[key] = value;
  return dictionary;
}
