import type { SourceLocation } from '../../base/errors/index.ts';
import { withAppendedTarget } from './matching/appended-target.ts';
import { PathMatcher } from './matching/path-matcher.ts';
import { ANY_REST, shapesOf } from './matching/path-shapes.ts';
import { PlainRoutePart } from './parts/route-part.ts';
import { obstacleTo } from './resolving/resolve-diagnosis.ts';
import type { RouteConfiguration } from './route-configuration.ts';
import type { RouteValues } from './route-values.ts';
import { acceptsMethod, type Route } from './route.ts';
import { NO_PARAMETERS, routePathOf, type MatchableRequest, type ResolveOptions, type Router } from './router.ts';

/** A route as plain data. */
export interface RouteListing extends RouteConfiguration {
  /** The place in the list, from 1. */
  readonly number: number;
  readonly origin: SourceLocation;
}

/** The route that gave a result, if one did, and why each route before it gave none. */
export interface Explanation<Result> {
  readonly passedOver: readonly { readonly route: RouteListing; readonly reason: string }[];
  readonly route?: RouteListing;
  readonly result?: Result;
}

export interface ShadowedRoute {
  readonly route: RouteListing;
  /** The earlier routes that together take all of its requests. */
  readonly shadowedBy: readonly RouteListing[];
}

export function listRoutes(router: Router): RouteListing[] {
  return router.routes.map(listingOf);
}

export async function explainMatch(
  router: Router,
  request: MatchableRequest,
  query: RouteValues = {},
): Promise<Explanation<RouteValues>> {
  const path = routePathOf(request);
  const passedOver = [];
  for (const route of router.routes) {
    const matcher = new PathMatcher(route, path, request.routeParameters ?? NO_PARAMETERS);
    const result = await matcher.match();
    if (result && acceptsMethod(route, request.method)) {
      return { passedOver, route: listingOf(route), result: withAppendedTarget(result, route, query) };
    }
    const reason = result ? `accepts only ${route.httpMethods.join(', ')}` : mismatchOf(route, path, matcher);
    passedOver.push({ route: listingOf(route), reason });
  }
  return { passedOver };
}

export async function explainResolve(
  router: Router,
  values: RouteValues,
  options: ResolveOptions = {},
): Promise<Explanation<string>> {
  const passedOver = [];
  for (const route of router.routes) {
    const result = await router.resolveWith(route, values, options);
    if (result !== undefined) return { passedOver, route: listingOf(route), result };
    passedOver.push({
      route: listingOf(route),
      reason: obstacleTo(route, values) ?? 'has a part that refuses its value',
    });
  }
  return { passedOver };
}

/** The routes that no request can reach. Handlers and identity parts may refuse any text, so they shadow nothing. */
export function findShadowedRoutes(router: Router): ShadowedRoute[] {
  return router.routes.flatMap((route) => {
    const shadowing = new Set<Route>();
    for (const shape of shapesOf(route)) {
      if (shape.endsWith(ANY_REST)) return [];
      // A shape is a path whose dynamic text no static part can match, so a route that takes it takes all like it.
      const takers = router.matchIndex
        .candidatesFor(shape)
        .filter((other) => other.index < route.index && isPlain(other))
        .filter((other) => new PathMatcher(other, shape, NO_PARAMETERS).match() !== undefined);
      for (const method of route.httpMethods.length > 0 ? route.httpMethods : ['*']) {
        const taker = takers.find((other) => acceptsMethod(other, method));
        if (taker === undefined) return [];
        shadowing.add(taker);
      }
    }
    return { route: listingOf(route), shadowedBy: [...shadowing].map(listingOf) };
  });
}

function isPlain({ steps }: Route): boolean {
  return steps.every((step) => step.kind !== 'dynamic' || step.part instanceof PlainRoutePart);
}

function mismatchOf(route: Route, path: string, { failedStep, failedPosition }: PathMatcher): string {
  const step = route.steps[failedStep];
  const rest = path.slice(failedPosition);
  const found = rest === '' ? 'the end of the path' : `"${rest}"`;
  if (step?.kind === 'static') return `expects "${step.text}" at ${found}`;
  if (step?.kind === 'dynamic') return `finds no value for {${step.name}} at ${found}`;
  return `ends before ${found}`;
}

function listingOf(route: Route): RouteListing {
  const { name, uriPattern, defaults, routeParts, httpMethods, toLowerCase, appendExceedingArguments, origin } = route;
  const number = route.index + 1;
  return { number, name, uriPattern, defaults, routeParts, httpMethods, toLowerCase, appendExceedingArguments, origin };
}
