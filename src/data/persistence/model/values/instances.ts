import { isDeepStrictEqual } from 'node:util';
import type { Class, Dictionary } from '../../../../base/values/index.ts';

type Values = ReadonlyMap<string, unknown>;

/** Running the constructor sets up transient and #private fields. One that cannot do with these values is skipped. */
export function instantiate(type: Class, parameters: readonly string[], values: Values): object {
  const names = [...values.keys()];
  const given = parameters.map((_, index) => values.get(names[propertyIndexOf(parameters, index, names)]!));
  let object: object;
  try {
    object = Reflect.construct(type, given) as object;
  } catch {
    object = Object.create(type.prototype as object) as object;
  }
  for (const [name, value] of values) Reflect.set(object, name, value);
  return Object.isFrozen(object) ? frozenWith(object, values) : object;
}

/** The property that a parameter is named after, or the only one for the only parameter. Else -1. */
export function propertyIndexOf(parameters: readonly string[], index: number, names: readonly string[]): number {
  return parameters.length === 1 && names.length === 1 ? 0 : names.indexOf(parameters[index]!);
}

/** An object that has frozen itself keeps what its constructor made of the values. If that differs, a copy gets them. */
export function frozenWith(object: object, values: Values): object {
  const differing = [...values].filter(([name, value]) => !isDeepStrictEqual((object as Dictionary)[name], value));
  if (differing.length === 0) return object;
  const copy = Object.create(Object.getPrototypeOf(object) as object) as object;
  for (const [name, value] of [...Object.entries(object), ...values]) {
    Object.defineProperty(copy, name, { value, enumerable: true, configurable: true });
  }
  return Object.freeze(copy);
}
