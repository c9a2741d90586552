import { formatLocation, type MillraceError } from '../../../base/errors/index.ts';
import { routingError } from '../errors.ts';
import { isContainer, scalarText, TARGET_KEYS, type RouteValues } from '../route-values.ts';
import type { Route } from '../route.ts';
import { exceedingValues, valueForPart } from './path-resolver.ts';
import { differingValue, isUnknown, mayHave, UNKNOWN_VALUE, unplacedName } from './route-fit.ts';

/** Why a route cannot build a URI, as far as that shows without asking a handler or the database. */
export function obstacleTo(route: Route, values: RouteValues): string | undefined {
  const differing = differingValue(route, values);
  if (differing) return `needs "${differing.valuePath.join('.')}" to be "${differing.text}"`;
  for (const step of route.steps) {
    if (step.kind !== 'dynamic' || step.defaultText !== undefined || step.part.maxSegments === Infinity) continue;
    if (valueForPart(step, values) === undefined && !isUnknown(values, step.valuePath)) {
      return `needs a value for {${step.name}}`;
    }
  }
  const unplaced = unplacedName(route, exceedingValues(values, route.coverage) ?? {});
  if (unplaced === undefined) return undefined;
  if (unplaced === '@subpackage') return 'does not lead into a subpackage';
  return `has no place for "${unplaced}" and does not set appendExceedingArguments`;
}

/** Whether any route could build a URI. It asks no handler and no database, and values may be `UNKNOWN_VALUE`. */
export function canResolve(routes: readonly Route[], values: RouteValues): boolean {
  return routes.some((route) => obstacleTo(route, values) === undefined);
}

/** As `canResolve`, for a link of which only the target is known. */
export function canResolveTarget(routes: readonly Route[], target: RouteValues): boolean {
  return routes.some((route) => {
    const names = [...route.coverage.keys()].filter((name) => !name.startsWith('@'));
    const unknown = Object.fromEntries(names.map((name) => [name, UNKNOWN_VALUE]));
    return obstacleTo(route, { ...unknown, ...target }) === undefined;
  });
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

/** Arguments may be secret, so only their names are told. */
function describe(values: RouteValues): string {
  const described = Object.entries(values).map(([key, value]) =>
    key.startsWith('@') && !isContainer(value) ? `${key}: ${scalarText(value) ?? '?'}` : key,
  );
  return `{ ${described.join(', ')} }`;
}
