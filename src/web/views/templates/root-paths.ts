import type { SourceLocation } from '../../../base/errors/index.ts';
import {
  fromOrderedEntries,
  isPlainObject,
  orderedEntries,
  sortByPosition,
  type Dictionary,
} from '../../../base/values/index.ts';
import { viewsError } from '../errors.ts';

type RootPath = string | { readonly position?: string | number; readonly value: string } | null;

/** Folders that are searched from the first to the last. */
export type RootPaths = readonly RootPath[] | Readonly<Dictionary<RootPath>>;

/** The folders in the order of the search. Unlike in settings, a numeric key is a name here and no position. */
export function orderRootPaths(option: string, paths: unknown, origin: SourceLocation = {}): string[] {
  const invalid = (problem: string): Error =>
    viewsError('VIEW_OPTION_INVALID', `The view option "${option}" ${problem}.`, {
      ...origin,
      hint: 'Write a list of paths, or a map whose entries are paths or { position, value }.',
    });
  if (!Array.isArray(paths) && !isPlainObject(paths)) throw invalid('is neither a list nor a map');
  const positionOf = (path: unknown): unknown => (isPlainObject(path) ? path.position : undefined) ?? 0;
  return sortByPosition<unknown>(paths, { positionOf, originOf: () => origin }).map(([key, path]) => {
    const value = isPlainObject(path) ? path.value : path;
    if (typeof value !== 'string' || value === '') throw invalid(`has no path at "${key}"`);
    return value;
  });
}

/** One's own paths, then the inherited ones. A name that is in both keeps its own path, or removes it with null. */
export function inheritRootPaths(own: RootPaths, inherited: RootPaths): RootPaths {
  if (Array.isArray(own) && Array.isArray(inherited)) return [...own, ...inherited];
  const entries = orderedEntries<RootPath>(own);
  const taken = new Set(entries.map(([key]) => key));
  for (const [key, path] of orderedEntries<RootPath>(inherited)) {
    // An index names nothing, so it overrides nothing.
    const isIndex = Array.isArray(own) || Array.isArray(inherited);
    if (taken.has(key) && !isIndex) continue;
    let freeKey = key;
    while (taken.has(freeKey)) freeKey = `inherited-${freeKey}`;
    taken.add(freeKey);
    entries.push([freeKey, path]);
  }
  return fromOrderedEntries(entries);
}
