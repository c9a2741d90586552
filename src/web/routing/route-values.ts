import { fromOrderedEntries, isPlainObject, orderedEntries, type Dictionary } from '../../base/values/index.ts';
import { routingError } from './errors.ts';

/** The route values that name an action. */
export const TARGET_KEYS = ['@package', '@subpackage', '@controller', '@action'];

/** `@package`, `@subpackage`, `@controller`, `@action`, `@format` and the action's arguments. */
export type RouteValues = Dictionary;

/** The identifier of an entity, or undefined for any other object. */
export type IdentifierOf = (object: object) => string | undefined;

const MAX_DEPTH = 64;

/** A list or a map of further values. */
export function isContainer(value: unknown): value is Dictionary {
  return Array.isArray(value) || isPlainObject(value);
}

export function valueAt(values: RouteValues, path: readonly string[]): unknown {
  let value = ownValue(values, path[0]!);
  for (let index = 1; index < path.length; index++) {
    if (!isContainer(value)) return undefined;
    value = ownValue(value, path[index]!);
  }
  return value;
}

function ownValue(container: Dictionary, key: string): unknown {
  const value = container[key];
  // Whatever a plain object inherits is a function.
  return typeof value === 'function' ? undefined : value;
}

export function setValueAt(values: RouteValues, path: readonly string[], value: unknown): void {
  let container = values;
  for (let index = 0; index < path.length - 1; index++) {
    const child = container[path[index]!];
    container = container[path[index]!] = isContainer(child) ? child : {};
  }
  container[path.at(-1)!] = value;
}

/** A copy that lacks the value at the path. */
export function withoutValueAt(values: RouteValues, [key, ...rest]: readonly string[]): RouteValues {
  if (key === undefined || !Object.hasOwn(values, key)) return values;
  const { [key]: child, ...others } = values;
  if (rest.length === 0) return others;
  return isContainer(child) ? { ...values, [key]: withoutValueAt(child, rest) } : values;
}

/** Merges maps by key and lists by index, as Flow merges the arguments of a link. An empty one replaces. */
export function mergeValues(base: RouteValues, override: RouteValues): RouteValues {
  const merged = new Map(orderedEntries(base));
  for (const [key, value] of orderedEntries(override)) {
    const existing = merged.get(key);
    const isNested = isContainer(existing) && isContainer(value) && Object.keys(value).length > 0;
    merged.set(key, isNested ? mergeValues(existing, value) : value);
  }
  merged.delete('__proto__');
  return Array.isArray(base) && Array.isArray(override)
    ? ([...merged.values()] as unknown as RouteValues)
    : fromOrderedEntries([...merged]);
}

/** A string, number or boolean as PHP writes it. Anything else gives undefined. */
export function scalarText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (typeof value === 'boolean') return value ? '1' : '';
  return undefined;
}

/** The text of a date or of an object with a `toString` of its own. */
export function objectText(value: object): string | undefined {
  if (value instanceof Date) return value.toJSON() ?? undefined;
  return isContainer(value) || value.toString === Object.prototype.toString ? undefined : String(value);
}

export function checkDepth(depth: number): void {
  if (depth <= MAX_DEPTH) return;
  throw routingError('URI_ARGUMENT_INVALID', `The arguments of a link are nested more than ${MAX_DEPTH} levels deep.`, {
    hint: 'An object may contain itself.',
  });
}
