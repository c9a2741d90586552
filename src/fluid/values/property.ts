import { isThenable, type MaybePromise } from '../../base/async/index.ts';
import { isForbiddenKey, isPlainObject, normalizeKey, upperFirst, type Dictionary } from '../../base/values/index.ts';

/** A promise, a lazy relation or an async iterable. */
export function isPending(value: unknown): value is PromiseLike<unknown> | AsyncIterable<unknown> {
  return isThenable(value) || (typeof value === 'object' && value !== null && Symbol.asyncIterator in value);
}

/** The items of async iterables that have been read, since most can be read only once. */
export type Drained = WeakMap<object, Promise<unknown[]>>;

export async function settle(value: unknown, drained?: Drained): Promise<unknown> {
  const result = isThenable(value) ? await value : value;
  if (!isPending(result)) return result;
  const items = drained?.get(result) ?? drain(result as AsyncIterable<unknown>);
  drained?.set(result, items);
  return items;
}

async function drain(iterable: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Follows a path such as `author.name` as a template does, and waits for what is pending on the way. */
export function readPath(subject: unknown, path: string, drained?: Drained): MaybePromise<unknown> {
  return follow(subject, path.split('.'), 0, drained);
}

export function follow(
  subject: unknown,
  names: readonly string[],
  from: number,
  drained?: Drained,
): MaybePromise<unknown> {
  for (let index = from; ; index++) {
    if (isThenable(subject) && isAskedOfLazyList(names[index])) subject = askLazyList(subject, names[index++]!);
    if (isPending(subject)) return settle(subject, drained).then((value) => follow(value, names, index, drained));
    if (index === names.length || subject == null) return subject;
    subject = readProperty(subject, names[index]!);
  }
}

/** Flow's query results and collections have `first` and `empty`, which the array that ours load lacks. */
export function isAskedOfLazyList(name: string | undefined): boolean {
  return name === 'first' || name === 'empty';
}

async function askLazyList(list: PromiseLike<unknown> & { first?: unknown }, name: string): Promise<unknown> {
  // A query fetches only that row.
  const loaded = typeof list.first === 'function' ? [await list.first()] : await settle(list);
  if (!Array.isArray(loaded)) return readProperty(loaded, name);
  return name === 'first' ? loaded[0] : loaded[0] == null;
}

/** One step of a path: `getName()`, else the property or entry, else `isName()` or `hasName()`. Never a function. */
export function readProperty(subject: unknown, name: string): unknown {
  if (typeof subject !== 'object' || subject === null) return undefined;
  if (Array.isArray(subject)) return typeof normalizeKey(name) === 'number' ? subject[Number(name)] : undefined;
  if (subject instanceof Map) return readIndirectly(subject, name);
  const object = subject as Dictionary;
  if (isForbiddenKey(name)) {
    const isData = name !== '__proto__' && isPlainObject(object) && Object.hasOwn(object, name);
    return isData && typeof object[name] !== 'function' ? object[name] : undefined;
  }
  const getter = methodOf(object, 'get', name);
  if (getter) return getter.call(object);
  const value = object[name];
  return value === undefined || typeof value === 'function' ? readIndirectly(object, name) : value;
}

/** What is left to try when an object has no such property. */
export function readIndirectly(subject: unknown, name: string): unknown {
  if (typeof subject !== 'object' || subject === null) return undefined;
  if (subject instanceof Map) return subject.get(subject.has(name) ? name : normalizeKey(name));
  if (subject instanceof Date && name === 'timestamp') return Math.floor(subject.getTime() / 1000);
  const method = methodOf(subject, 'is', name) ?? methodOf(subject, 'has', name);
  if (method || isPlainObject(subject)) return method?.call(subject);
  // What is the method isActive() in PHP is often an accessor or a field in TypeScript.
  const flag = (subject as Dictionary)[`is${upperFirst(name)}`] ?? (subject as Dictionary)[`has${upperFirst(name)}`];
  return typeof flag === 'boolean' ? flag : undefined;
}

function methodOf(object: object, verb: string, name: string): (() => unknown) | undefined {
  const method = /^[a-zA-Z]/.test(name) ? (object as Dictionary)[verb + upperFirst(name)] : undefined;
  return typeof method === 'function' && method.length === 0 ? (method as () => unknown) : undefined;
}

/** Whether `subject[name]` in generated code means what it does in a path, whatever the subject is. */
export function isOrdinaryName(name: string): boolean {
  return /^[a-zA-Z_]\w*$/.test(name) && !(name in Object.prototype) && !SPECIAL_NAMES.has(name);
}

const SPECIAL_NAMES = new Set(['length', 'size', 'prototype', 'arguments', 'caller']);
