export type Dictionary<T = unknown> = Record<string, T>;

/** An object literal or an object without a prototype: data, as opposed to an instance of a class. */
export function isPlainObject(value: unknown): value is Dictionary {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Names that lead from data to code. No path, field name or key from outside may use them. */
export function isForbiddenKey(key: string): boolean {
  return key === '__proto__' || key === 'constructor' || key === 'prototype';
}

/** Merges maps key by key into a new one. Anything else in `override` replaces what `base` has. */
export function mergeDeep(base: Dictionary, override: Dictionary): Dictionary {
  const merged = { ...base };
  for (const [key, value] of Object.entries(override)) {
    if (key === '__proto__') continue;
    const existing = Object.hasOwn(merged, key) ? merged[key] : undefined;
    merged[key] = isPlainObject(existing) && isPlainObject(value) ? mergeDeep(existing, value) : value;
  }
  return merged;
}

export function upperFirst(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
