import type { Dictionary } from '../../base/values/index.ts';
import { injectionsOf, type Plan } from './injection-plan.ts';

/** Keeps the state of session-scoped objects from one request to the next. */
export interface SessionObjectStore {
  /** Puts the stored state into a new instance, and later stores what `stateOf` gives. */
  attach(objectName: string, instance: object, stateOf: () => Dictionary): void;
}

/** The fields of an object, less those that the next request injects anew. */
export function stateOf(instance: object, plan: Plan): Dictionary {
  const injected = injectionsOf(plan).filter(({ supply }) => supply.kind !== 'value' || supply.value !== undefined);
  const isState = ([name, value]: [string, unknown]): boolean =>
    typeof value !== 'function' && !injected.some((injection) => injection.name === name);
  return Object.fromEntries(Object.entries(instance).filter(isState));
}
