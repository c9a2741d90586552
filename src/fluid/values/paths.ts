import { isThenable, type MaybePromise } from '../../base/async/index.ts';
import { readProperty } from '../../base/values/index.ts';

/** A promise, a lazy relation or an async iterable. */
export function isPending(value: unknown): value is PromiseLike<unknown> | AsyncIterable<unknown> {
  return isThenable(value) || (typeof value === 'object' && value !== null && Symbol.asyncIterator in value);
}

/** The items of async iterables that have been read, since most can be read only once. */
export type IterableCache = WeakMap<object, Promise<unknown[]>>;

export async function settle(value: unknown, iterables?: IterableCache): Promise<unknown> {
  const result = isThenable(value) ? await value : value;
  if (!isPending(result)) return result;
  const items = iterables?.get(result) ?? collect(result as AsyncIterable<unknown>);
  iterables?.set(result, items);
  return items;
}

async function collect(iterable: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Follows a path such as `author.name` as a template does, and waits for what is pending on the way. */
export function readPath(subject: unknown, path: string, iterables?: IterableCache): MaybePromise<unknown> {
  return follow(subject, path.split('.'), 0, iterables);
}

export function follow(
  subject: unknown,
  names: readonly string[],
  from: number,
  iterables?: IterableCache,
): MaybePromise<unknown> {
  for (let index = from; ; index++) {
    if (isThenable(subject) && isAskedOfLazyList(names[index])) subject = askLazyList(subject, names[index++]!);
    if (isPending(subject)) return settle(subject, iterables).then((value) => follow(value, names, index, iterables));
    if (index === names.length || subject == null) return subject;
    subject = readProperty(subject, names[index]!, 'template');
  }
}

/** Flow's query results and collections have `first` and `empty`, which the array that ours load lacks. */
export function isAskedOfLazyList(name: string | undefined): boolean {
  return name === 'first' || name === 'empty';
}

async function askLazyList(list: PromiseLike<unknown> & { first?: unknown }, name: string): Promise<unknown> {
  // A query fetches only that row.
  const loaded = typeof list.first === 'function' ? [await list.first()] : await settle(list);
  if (!Array.isArray(loaded)) return readProperty(loaded, name, 'template');
  return name === 'first' ? loaded[0] : loaded[0] == null;
}
