import { andThen, isThenable, type MaybePromise } from '../../base/async/index.ts';
import { withAppendedTarget } from './matching/appended-target.ts';
import { firstResult } from './matching/candidates.ts';
import { MatchIndex } from './matching/match-index.ts';
import { PathMatcher } from './matching/path-matcher.ts';
import type { RouteParameters } from './parts/route-part.ts';
import { BaseUri } from './resolving/base-uri.ts';
import { exceedingValues, PathResolver } from './resolving/path-resolver.ts';
import { buildQueryString } from './resolving/query-string.ts';
import { buildResolveIndex, candidatesFor, type ResolveIndex } from './resolving/resolve-index.ts';
import { differingValue, unplacedName } from './resolving/route-fit.ts';
import { canonicalPath, trimSlashes } from './resolving/uri-encoding.ts';
import type { IdentifierOf, RouteValues } from './route-values.ts';
import { acceptsMethod, type Route } from './route.ts';

/** What matching needs of a request. An `HttpRequest` fits. */
export interface MatchableRequest {
  readonly method: string;
  /** The path below the base URI, still percent-encoded. */
  readonly relativePath: string;
  readonly routeParameters?: RouteParameters | undefined;
}

export interface ResolveOptions {
  /** Defaults to `/`. */
  readonly baseUri?: string | undefined;
  readonly absolute?: boolean | undefined;
  readonly routeParameters?: RouteParameters | undefined;
}

export const NO_PARAMETERS: RouteParameters = Object.freeze({});

/** Turns requests into route values and route values into URIs. The first route in the list that can, does. */
export class Router {
  /** @internal */
  readonly routes: readonly Route[];
  /** @internal */
  readonly matchIndex: MatchIndex;
  readonly #resolveIndex: ResolveIndex;
  readonly #identifierOf: IdentifierOf;
  #lastBaseUri = new BaseUri('/');

  /** @internal */
  constructor(routes: readonly Route[], identifierOf: IdentifierOf) {
    this.routes = routes;
    this.matchIndex = new MatchIndex(routes);
    this.#resolveIndex = buildResolveIndex(routes);
    this.#identifierOf = identifierOf;
  }

  /** The route values, or undefined if no route matches. The query gives what a route appends of a link's target. */
  match(request: MatchableRequest, query?: RouteValues): MaybePromise<RouteValues | undefined> {
    const path = routePathOf(request);
    const { method, routeParameters = NO_PARAMETERS } = request;
    return firstResult(this.matchIndex.candidatesFor(path), (route) => {
      if (!acceptsMethod(route, method)) return undefined;
      const matched = new PathMatcher(route, path, routeParameters).match();
      return query ? andThen(matched, (values) => values && withAppendedTarget(values, route, query)) : matched;
    });
  }

  /** @internal The methods of the routes that match the path but refuse the request's method. */
  async otherMethodsFor(request: MatchableRequest): Promise<string[]> {
    const path = routePathOf(request);
    const methods = new Set<string>();
    for (const route of this.matchIndex.candidatesFor(path)) {
      if (acceptsMethod(route, request.method)) continue;
      if (!(await new PathMatcher(route, path, request.routeParameters ?? NO_PARAMETERS).match())) continue;
      for (const method of route.httpMethods) methods.add(method);
      if (methods.has('GET')) methods.add('HEAD');
    }
    return [...methods];
  }

  /** The URI, or undefined if no route can build one. */
  resolve(values: RouteValues, options: ResolveOptions = {}): MaybePromise<string | undefined> {
    return firstResult(candidatesFor(this.#resolveIndex, values), (route) => this.resolveWith(route, values, options));
  }

  /** @internal */
  resolveWith(route: Route, values: RouteValues, options: ResolveOptions): MaybePromise<string | undefined> {
    // Parts come last, because an identity part stores a slug.
    if (differingValue(route, values)) return undefined;
    const exceeding = exceedingValues(values, route.coverage);
    if (exceeding && unplacedName(route, exceeding) !== undefined) return undefined;
    const resolver = new PathResolver(route, values, options.routeParameters ?? NO_PARAMETERS);
    const resolved = resolver.resolve();
    if (isThenable(resolved))
      return resolved.then((is) => (is ? this.#uriOf(resolver, exceeding, options) : undefined));
    return resolved ? this.#uriOf(resolver, exceeding, options) : undefined;
  }

  #uriOf({ route, path, constraints }: PathResolver, query: RouteValues | undefined, options: ResolveOptions): string {
    const { baseUri = '/', absolute = false } = options;
    if (this.#lastBaseUri.text !== baseUri) this.#lastBaseUri = new BaseUri(baseUri);
    // After an empty first part, a second slash would make the next part a host name.
    const routePath = route.steps[0]?.kind === 'static' ? path : path.replace(/^\/+/, '');
    const uri = this.#lastBaseUri.uriOf(routePath, absolute, constraints);
    const queryString = query && buildQueryString(query, this.#identifierOf);
    return queryString ? `${uri}?${queryString}` : uri;
  }
}

export function routePathOf({ relativePath }: MatchableRequest): string {
  return canonicalPath(trimSlashes(relativePath));
}
