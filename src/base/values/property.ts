import { normalizeKey } from './key-order.ts';
import { isForbiddenKey, isObject, isPlainObject, upperFirst, type Dictionary } from './plain-data.ts';

/** Who reads, which decides what `readProperty` may see and call. None waits: a promise or `Ref` is given as it is. */
export type PropertyAccess =
  /**
   * `getName()`, else the field or entry, else `isName()` or `hasName()`. The name may come from a visitor, so no
   * method with a parameter is called. As in PHP, an array has no `length`, and a date has a `timestamp`.
   */
  | 'template'
  /**
   * The field or entry, else a getter method. Pointcuts and policies must not mistake what is there for null, so
   * they also see an array's `length`, a field named `prototype`, and a getter with an optional parameter.
   */
  | 'condition'
  /** The field or entry, with PHP's arrays and dates. Eel's context decides which methods are called. */
  | 'expression'
  /** A getter method alone, for a field that is private. */
  | 'getter'
  /** What an object itself lists, for trees of plain data such as settings and form values. */
  | 'own';

const GETTER_VERBS = ['get', 'is', 'has'];
const BUILT_IN_NAMES = new Set(['length', 'size', 'prototype', 'arguments', 'caller']);

/** One step of a property path. What is missing or hidden is undefined. */
export function readProperty(subject: unknown, name: string, access: PropertyAccess): unknown {
  if (!isObject(subject)) return undefined;
  switch (access) {
    case 'template':
      return readForTemplate(subject, name);
    case 'condition':
      return readForCondition(subject, name);
    case 'expression':
      return readForExpression(subject, name);
    case 'getter':
      return gettersOf(subject, name).find(isFunction)?.call(subject);
    case 'own':
      return ownValue(subject, name);
  }
}

/** Whether a template may read `subject[name]`, whatever the subject is. Compiled templates rely on that. */
export function isOrdinaryName(name: string): boolean {
  return /^[a-zA-Z_]\w*$/.test(name) && !(name in Object.prototype) && !BUILT_IN_NAMES.has(name);
}

/** What a template tries when an object has no such field. */
export function readIndirectly(subject: object, name: string): unknown {
  if (subject instanceof Map) return entryOf(subject, name);
  if (subject instanceof Date && name === 'timestamp') return timestampOf(subject);
  const method = parameterlessGetter(subject, 'is', name) ?? parameterlessGetter(subject, 'has', name);
  if (method || isPlainObject(subject)) return method?.call(subject);
  // What is the method isActive() in PHP is often an accessor or a field in TypeScript.
  const flag = prefixedMember(subject, 'is', name) ?? prefixedMember(subject, 'has', name);
  return typeof flag === 'boolean' ? flag : undefined;
}

function readForTemplate(subject: object, name: string): unknown {
  if (Array.isArray(subject) || subject instanceof Map) {
    // A collection shows the fields that were added to it, but not those that a getter method stands before.
    const mayBeField = isOrdinaryName(name) && prefixedMember(subject, 'get', name) === undefined;
    if (!mayBeField) return subject instanceof Map ? entryOf(subject, name) : itemOf(subject, name);
  } else if (isForbiddenKey(name)) {
    const value = name !== '__proto__' && isPlainObject(subject) ? ownValue(subject, name) : undefined;
    return isFunction(value) ? undefined : value;
  } else {
    const getter = parameterlessGetter(subject, 'get', name);
    if (getter) return getter.call(subject);
  }
  const value = (subject as Dictionary)[name];
  return value === undefined || isFunction(value) ? readIndirectly(subject, name) : value;
}

function readForCondition(subject: object, name: string): unknown {
  if (subject instanceof Map) return subject.get(name);
  if (name === '__proto__') return undefined;
  const member = (subject as Dictionary)[name];
  if (name in subject && !isFunction(member)) return member;
  const [getter, ...predicates] = gettersOf(subject, name);
  if (/^(?:is|has)[A-Z]/.test(name)) predicates.push(member);
  const method = [getter, ...predicates].find(isFunction);
  return method ? method.call(subject) : predicates.find((flag) => typeof flag === 'boolean');
}

function readForExpression(subject: object, name: string): unknown {
  if (subject instanceof Map) return entryOf(subject, name);
  if (subject instanceof Date) return name === 'timestamp' ? timestampOf(subject) : undefined;
  if (Array.isArray(subject) || isPlainObject(subject)) return ownValue(subject, name);
  return isForbiddenKey(name) ? undefined : (subject as Dictionary)[name];
}

function ownValue(subject: object, name: string): unknown {
  return Object.prototype.propertyIsEnumerable.call(subject, name) ? (subject as Dictionary)[name] : undefined;
}

function entryOf(map: ReadonlyMap<unknown, unknown>, name: string): unknown {
  return map.get(map.has(name) ? name : normalizeKey(name));
}

function itemOf(list: readonly unknown[], name: string): unknown {
  const index = normalizeKey(name);
  return typeof index === 'number' ? list[index] : undefined;
}

function timestampOf(date: Date): number {
  return Math.floor(date.getTime() / 1000);
}

function gettersOf(subject: object, name: string): unknown[] {
  return GETTER_VERBS.map((verb) => prefixedMember(subject, verb, name));
}

function parameterlessGetter(subject: object, verb: string, name: string): (() => unknown) | undefined {
  const method = /^[a-zA-Z]/.test(name) ? prefixedMember(subject, verb, name) : undefined;
  return isFunction(method) && method.length === 0 ? method : undefined;
}

function prefixedMember(subject: object, verb: string, name: string): unknown {
  return (subject as Dictionary)[verb + upperFirst(name)];
}

function isFunction(value: unknown): value is () => unknown {
  return typeof value === 'function';
}
