export { DynamicRoutePart, type RoutePartContext } from './dynamic-route-part.ts';
export type { RoutableRequest } from './routable-request.ts';
export { route, type RouteOptions } from './route-decorator.ts';
export type { ResolvedRoutePart, RouteParameters } from './route-part.ts';
export { Router, type MatchableRequest, type ResolveOptions } from './router.ts';
export { UriBuilder } from './uri-builder.ts';
