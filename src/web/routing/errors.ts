import { defineErrors } from '../../base/errors/index.ts';

export const routingError = defineErrors({
  ROUTE_INVALID: { summary: 'An entry of Routes.yaml or a `@route` has a missing or wrong option.' },
  ROUTE_PATTERN_INVALID: { summary: 'The `uriPattern` of a route or of an identity route part is malformed.' },
  ROUTE_HANDLER_INVALID: { summary: 'A route part handler does not exist or is no `DynamicRoutePart`.' },
  ROUTE_METHOD_NOT_ALLOWED: { summary: 'Routes match the path, but none accepts the method.', status: 405 },
  ROUTE_WITHDRAWN: {
    summary:
      'The entity in the path is hidden. Later middleware may see this error before the request is routed again.',
    status: 404,
  },
  ROUTE_NOT_RESOLVED: { summary: 'No route can build a URI for the given action and arguments.' },
  ROUTE_SLUG_INVALID: { summary: 'A property in the pattern of an identity route part cannot be written as text.' },
  URI_ARGUMENT_INVALID: { summary: 'A link lacks its action, or has an argument that a URI cannot hold.' },
  URI_BASE_MISSING: { summary: 'An absolute URI is needed outside of a request, and no base URI is configured.' },
});
