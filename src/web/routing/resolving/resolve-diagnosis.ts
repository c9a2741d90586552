import { formatLocation, type MillraceError } from '../../../base/errors/index.ts';
import { routingError } from '../errors.ts';
import { losesSubpackage } from '../matching/appended-target.ts';
import { isContainer, scalarText, TARGET_KEYS, valueAt, type RouteValues } from '../route-values.ts';
import type { FixedValue, Route } from '../route.ts';
import { areInternal, exceedingValues, hasFixedValue, valueForPart } from './path-resolver.ts';

/** Stands for a value that is known only when the application runs, such as a template's variable. */
export const UNKNOWN_VALUE = Symbol('unknown value');

/** Why a route cannot build a URI, as far as that shows without asking a handler or the database. */
export function obstacleTo(route: Route, values: RouteValues): string | undefined {
  const differing = route.fixedValues.find((fixedValue) => !mayHave(fixedValue, values));
  if (differing) return `needs "${differing.valuePath.join('.')}" to be "${differing.text}"`;
  for (const step of route.steps) {
    if (step.kind !== 'dynamic' || step.defaultText !== undefined || step.part.maxSegments === Infinity) continue;
    if (valueForPart(step, values) === undefined && !isUnknown(values, step.valuePath)) {
      return `needs a value for {${step.name}}`;
    }
  }
  if (values['@subpackage'] !== UNKNOWN_VALUE && losesSubpackage(route, values))
    return 'does not lead into a subpackage';
  const exceeding = Object.entries(exceedingValues(values, route.coverage) ?? {}).find(
    ([key, value]) => !areInternal({ [key]: value }) && !(value === UNKNOWN_VALUE && route.coverage.has(key)),
  );
  if (exceeding === undefined || route.appendExceedingArguments) return undefined;
  return `has no place for "${exceeding[0]}" and does not set appendExceedingArguments`;
}

/** Whether any route could build a URI. It asks no handler and no database, and values may be `UNKNOWN_VALUE`. */
export function canResolve(routes: readonly Route[], values: RouteValues): boolean {
  return routes.some((route) => obstacleTo(route, values) === undefined);
}

export function unresolvedError(routes: readonly Route[], values: RouteValues): MillraceError {
  const near = routes.filter(({ fixedValues }) =>
    fixedValues.every((fixedValue) => !TARGET_KEYS.includes(fixedValue.valuePath[0]!) || mayHave(fixedValue, values)),
  );
  const hints = near.slice(0, 3).map((route) => {
    const obstacle = obstacleTo(route, values) ?? 'has a part that refuses its value; an entity may not exist';
    const place = formatLocation(route.origin);
    return `The route "${route.uriPattern}"${place && ` (${place})`} ${obstacle}.`;
  });
  return routingError('ROUTE_NOT_RESOLVED', `No route can build a URI for ${describe(values)}.`, {
    hint: hints.join('\n') || 'Add a route for this action to Routes.yaml, or a @route to the action.',
  });
}

function mayHave(fixedValue: FixedValue, values: RouteValues): boolean {
  return isUnknown(values, fixedValue.valuePath) || hasFixedValue(fixedValue, values);
}

function isUnknown(values: RouteValues, valuePath: readonly string[]): boolean {
  return valuePath.some((_, index) => valueAt(values, valuePath.slice(0, index + 1)) === UNKNOWN_VALUE);
}

/** Arguments may be secret, so only their names are told. */
function describe(values: RouteValues): string {
  const described = Object.entries(values).map(([key, value]) =>
    key.startsWith('@') && !isContainer(value) ? `${key}: ${scalarText(value) ?? '?'}` : key,
  );
  return `{ ${described.join(', ')} }`;
}
