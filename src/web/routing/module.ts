import type { Module } from '../../core/kernel/index.ts';
import { slugTableDefinition } from './identity/slug-table.ts';
import { UriBuilder } from './resolving/uri-builder.ts';
import { Router } from './router.ts';
import { RoutingMiddleware } from './routing-middleware.ts';
import {
  hasSlugs,
  keepSlugsWithEntities,
  methodOverrideMiddleware,
  requestRouting,
  router,
  uriBuilderFor,
} from './services.ts';

export const routingModule: Module = {
  name: 'routing',
  needs: ['persistence'],
  objects: {
    Router: { type: Router, create: router },
    UriBuilder: { type: UriBuilder, scope: 'prototype', create: (kernel) => uriBuilderFor(kernel)() },
  },
  middleware: {
    MethodOverrideMiddleware: methodOverrideMiddleware,
    RoutingMiddleware: (kernel) => new RoutingMiddleware(requestRouting(kernel)),
  },
  tables: (kernel) => (hasSlugs(kernel) ? [slugTableDefinition] : []),
  prepare: keepSlugsWithEntities,
};
