import type { EelHelper } from '../context.ts';
import { eelError } from '../errors.ts';

type Members = Readonly<Record<string, number | ((...values: never[]) => unknown)>>;

/** A helper whose methods may all be called. Parameters without a default are required. */
export function defineHelper(name: string, members: Members): EelHelper {
  const checked = Object.entries(members).map(([key, member]) => {
    if (typeof member !== 'function') return [key, member];
    const method = (...values: never[]): unknown => {
      if (values.length >= member.length) return member(...values);
      const reason = `${name}.${key}() takes at least ${member.length} arguments, but got ${values.length}.`;
      throw eelError('EEL_INVALID_VALUE', reason);
    };
    return [key, method];
  });
  const helper = Object.create({ allowsCallOfMethod: (method: string) => Object.hasOwn(members, method) }) as EelHelper;
  return Object.freeze(Object.assign(helper, Object.fromEntries(checked)));
}
