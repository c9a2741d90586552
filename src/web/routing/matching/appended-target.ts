import { TARGET_KEYS, type RouteValues } from '../route-values.ts';
import type { Route } from '../route.ts';

/**
 * Whether a name of the target that the route would append to a link is taken back from the query.
 * A subpackage is so only where the URL chooses the package too, or a public route would lead into `Admin`.
 */
export function takesFromQuery(route: Route, name: string): boolean {
  if (!route.appendExceedingArguments || route.coverage.has(name)) return false;
  return name !== '@subpackage' || !route.fixedValues.some(({ valuePath }) => valuePath[0] === '@package');
}

export function mayNameTarget(queryString: string): boolean {
  return queryString.includes('%40') || queryString.includes('@');
}

export function withAppendedTarget(values: RouteValues, route: Route, query: RouteValues): RouteValues {
  for (const name of TARGET_KEYS) {
    if (typeof query[name] === 'string' && takesFromQuery(route, name)) values[name] = query[name];
  }
  return values;
}

/** Whether the route could only append the link's subpackage to no effect, and so lead to another controller. */
export function losesSubpackage(route: Route, values: RouteValues): boolean {
  return Boolean(values['@subpackage']) && !route.coverage.has('@subpackage') && !takesFromQuery(route, '@subpackage');
}
