import { readRouteConfiguration } from '../../routing/route-configuration.ts';
import { PlainRoutePart } from '../../routing/route-part.ts';
import type { RoutableRequest } from '../../routing/routable-request.ts';
import { compileRoute } from '../../routing/route.ts';
import { Router } from '../../routing/router.ts';
import { RoutingMiddleware } from '../../routing/routing-middleware.ts';
import { UriBuilder } from '../../routing/uri-builder.ts';
import { service, type Wiring } from '../kernel.ts';
import { configurationManager, setting } from './configuration.ts';

export const router = service((kernel) => {
  const configuration = configurationManager(kernel);
  const identifierOf = (): undefined => undefined;
  const routes = configuration
    .getConfiguration<unknown[]>('Routes')
    .map((entry, index) => readRouteConfiguration(entry, configuration.originOf('Routes', [index])))
    .map((route, index) => compileRoute(route, index, (definition) => new PlainRoutePart(definition, identifierOf)));
  return new Router(routes, identifierOf);
});

/** Makes a UriBuilder, which is cheap: take a new one for each link. */
export const uriBuilderFor = service((kernel) => {
  const baseUri = setting<string | null | false>(kernel, 'Neos.Flow.http.baseUri') || undefined;
  const applicationRouter = router(kernel);
  return (request?: RoutableRequest): UriBuilder => new UriBuilder(applicationRouter, baseUri, request);
});

export const routingWiring: Wiring = {
  objects: {
    Router: { type: Router, create: router },
    UriBuilder: { type: UriBuilder, scope: 'prototype', create: (kernel) => uriBuilderFor(kernel)() },
    RoutingMiddleware: { create: (kernel) => new RoutingMiddleware(router(kernel)) },
  },
  prepare(kernel) {
    router(kernel);
  },
};
