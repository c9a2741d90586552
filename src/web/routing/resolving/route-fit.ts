// Whether a route can build a link, as far as that shows without asking its parts. The router and the tools share it.

import { losesSubpackage } from '../matching/appended-target.ts';
import { valueAt, type RouteValues } from '../route-values.ts';
import type { FixedValue, Route } from '../route.ts';
import { hasFixedValue, isInternal } from './path-resolver.ts';

/** Stands for a value that is known only when the application runs, such as a template's variable. */
export const UNKNOWN_VALUE = Symbol('unknown value');

/** The first default of the route that a link must repeat and does not. */
export function differingValue(route: Route, values: RouteValues): FixedValue | undefined {
  for (const fixedValue of route.fixedValues) if (!mayHave(fixedValue, values)) return fixedValue;
  return undefined;
}

/** The first of a link's exceeding values that the route cannot put into the query either. */
export function unplacedName(route: Route, exceeding: RouteValues): string | undefined {
  if (exceeding['@subpackage'] !== UNKNOWN_VALUE && losesSubpackage(route, exceeding)) return '@subpackage';
  if (route.appendExceedingArguments) return undefined;
  return Object.keys(exceeding).find((name) => {
    const value = exceeding[name];
    const mayBeCovered = value === UNKNOWN_VALUE && route.coverage.has(name);
    return !mayBeCovered && !isInternal(name, value);
  });
}

export function mayHave(fixedValue: FixedValue, values: RouteValues): boolean {
  return hasFixedValue(fixedValue, values) || isUnknown(values, fixedValue.valuePath);
}

export function isUnknown(values: RouteValues, valuePath: readonly string[]): boolean {
  if (valuePath.length === 1) return values[valuePath[0]!] === UNKNOWN_VALUE;
  return valuePath.some((_, index) => valueAt(values, valuePath.slice(0, index + 1)) === UNKNOWN_VALUE);
}
