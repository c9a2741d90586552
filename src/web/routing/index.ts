export { controllerAddressOf, controllerObjectNameOf, type ControllerAddress } from './controller-address.ts';
export { SlugPattern } from './identity/slug-pattern.ts';
export { mayNameTarget } from './matching/appended-target.ts';
export { DEFAULT_ACTION, DEFAULT_CONTROLLER, leadsTo } from './matching/route-target.ts';
export { routingModule } from './module.ts';
export { DynamicRoutePart, type RoutePartContext } from './parts/dynamic-route-part.ts';
export type { ResolvedRoutePart } from './parts/route-part.ts';
export { refuseWrongMethod, RequestRouting } from './request-routing.ts';
export { buildQueryString } from './resolving/query-string.ts';
export { canResolve, canResolveTarget, unresolvedError } from './resolving/resolve-diagnosis.ts';
export { UNKNOWN_VALUE } from './resolving/route-fit.ts';
export { UriBuilder } from './resolving/uri-builder.ts';
export { encodeFragment } from './resolving/uri-encoding.ts';
export { intoNamespaces, namespacesOf, targetOf, type RoutableRequest } from './routable-request.ts';
export { route } from './route-decorator.ts';
export {
  explainMatch,
  explainResolve,
  findShadowedRoutes,
  listRoutes,
  type Explanation,
  type RouteListing,
} from './route-inspection.ts';
export {
  mergeValues,
  TARGET_KEYS,
  valueAt,
  withoutValueAt,
  type IdentifierOf,
  type RouteValues,
} from './route-values.ts';
export { acceptsMethod, type Route } from './route.ts';
export { Router } from './router.ts';
export { identifierOf, methodOverrideMiddleware, requestRouting, router, uriBuilderFor } from './services.ts';
