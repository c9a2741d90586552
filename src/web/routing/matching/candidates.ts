import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import type { Route } from '../route.ts';

export const NO_ROUTES: readonly Route[] = [];

/** Joins two lists that are in the order of all routes. Most lookups meet one list only, and copy nothing. */
export function joinRoutes(first: readonly Route[], second: readonly Route[]): readonly Route[] {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  const joined: Route[] = [];
  let next = 0;
  for (const route of first) {
    while (next < second.length && second[next]!.index < route.index) joined.push(second[next++]!);
    if (second[next] !== route) joined.push(route);
  }
  while (next < second.length) joined.push(second[next++]!);
  return joined;
}

/** The result for the first route that has one. It waits only where `attempt` gives a promise. */
export function firstResult<Result>(
  routes: readonly Route[],
  attempt: (route: Route) => MaybePromise<Result | undefined>,
  from = 0,
): MaybePromise<Result | undefined> {
  for (let index = from; index < routes.length; index++) {
    const result = attempt(routes[index]!);
    if (isThenable(result)) {
      return Promise.resolve(result).then((value) => value ?? firstResult(routes, attempt, index + 1));
    }
    if (result !== undefined) return result;
  }
  return undefined;
}
