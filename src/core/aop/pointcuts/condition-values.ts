import { MillraceError } from '../../../base/errors/index.ts';
import { isThenable } from '../../../base/async/index.ts';
import { readProperty } from '../../../base/values/index.ts';
import { aopError } from '../errors.ts';

/** A `Ref` or `Collection`. Once it is loaded, `toJSON` gives what it holds. */
interface Lazy extends PromiseLike<unknown> {
  readonly isLoaded: boolean;
  toJSON(): unknown;
}

/** One step of a condition's path. What is missing is null. */
export function conditionProperty(owner: unknown, name: string): unknown {
  return readProperty(owner, name, 'condition') ?? null;
}

/** The value that a condition compares. Taking what is not there yet for null would let calls slip past a policy. */
export function conditionValueAt(subject: unknown, path: readonly string[], read = conditionProperty): unknown {
  return path.reduce((owner, key) => settled(read(owner, key), path), settled(subject ?? null, path));
}

/** The relation that a condition could not read. Once it has been awaited, the condition can be asked again. */
export function unloadedRelationOf(error: unknown): PromiseLike<unknown> | undefined {
  return error instanceof MillraceError && 'unloaded' in error ? (error.unloaded as Lazy) : undefined;
}

function settled(value: unknown, path: readonly string[]): unknown {
  if (!isThenable(value)) return value;
  const lazy = 'isLoaded' in value ? (value as Lazy) : undefined;
  if (lazy?.isLoaded) return lazy.toJSON();
  if (value instanceof Promise) value.catch(() => {});
  const what = lazy ? 'a relation that is not loaded' : 'a promise';
  const error = aopError('POINTCUT_VALUE_PENDING', `A condition meets ${what} on its way to "${path.join('.')}".`, {
    hint: lazy ? 'Await the relation before the call, or make it a plain one.' : 'Let it read a synchronous getter.',
  });
  throw lazy ? Object.assign(error, { unloaded: lazy }) : error;
}
