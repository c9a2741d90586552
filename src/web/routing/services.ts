import { andThen } from '../../base/async/index.ts';
import { frameworkNameOf } from '../../base/values/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { configurationManager, findPart, partClasses, setting, type PartKind } from '../../core/configuration/index.ts';
import { reflection } from '../../core/reflection/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { bodyParser, configuredBaseUri, MethodOverrideMiddleware } from '../../http/index.ts';
import { database } from '../../data/database/index.ts';
import { persistenceManager } from '../../data/persistence/index.ts';
import { routingError } from './errors.ts';
import { EntityUrls } from './identity/entity-urls.ts';
import { RoutedEntities } from './identity/routed-entities.ts';
import type { SlugCacheSettings } from './identity/slug-store.ts';
import { DynamicRoutePart, HandledRoutePart } from './parts/dynamic-route-part.ts';
import { PlainRoutePart, type PartDefinition, type RoutePart } from './parts/route-part.ts';
import { RequestRouting } from './request-routing.ts';
import { UriBuilder } from './resolving/uri-builder.ts';
import type { RoutableRequest } from './routable-request.ts';
import { decoratedRoutes } from './route-decorator.ts';
import { assembleRoutes } from './route-list.ts';
import type { IdentifierOf } from './route-values.ts';
import { compileRoute, type Route } from './route.ts';
import { Router } from './router.ts';

const routedEntities = service((kernel) => new RoutedEntities(persistenceManager(kernel)));

const entityUrls = service(
  (kernel) =>
    new EntityUrls({
      database: database(kernel),
      persistence: persistenceManager(kernel),
      routed: routedEntities(kernel),
      cache: setting<SlugCacheSettings>(kernel, 'Neos.Flow.mvc.slugCache'),
      timeZone:
        setting<string | null>(kernel, 'Neos.Flow.i18n.timeZone') ??
        setting<string>(kernel, 'Neos.Flow.persistence.timeZone'),
      entityNames: () =>
        reflection(kernel)
          .classesAnnotatedWith('entity')
          .flatMap((type) => reflection(kernel).nameOf(type) ?? []),
    }),
);

export const identifierOf = service((kernel): IdentifierOf => {
  const persistence = persistenceManager(kernel);
  return (object) => persistence.identifierOf(object);
});

export const router = service((kernel) => {
  const configuration = configurationManager(kernel);

  function createPart(definition: PartDefinition): RoutePart {
    const { handler, objectType } = definition.configuration;
    if (handler && frameworkNameOf(String(handler)) !== 'DynamicRoutePart')
      return handledPart(kernel, definition, String(handler));
    if (objectType && !handler) return entityUrls(kernel).createPart(definition);
    return new PlainRoutePart(definition, identifierOf(kernel));
  }

  const entries = configuration
    .getConfiguration<unknown[]>('Routes')
    .map((entry, index) => ({ entry, origin: configuration.originOf('Routes', [index]) ?? {} }));
  const routes: Route[] = [];
  for (const entry of assembleRoutes(entries, decoratedRoutes(reflection(kernel), kernel.attempt), kernel.attempt)) {
    kernel.attempt(() => routes.push(compileRoute(entry, routes.length, createPart)));
  }
  return new Router(routes, identifierOf(kernel));
});

export const requestRouting = service((kernel) => new RequestRouting(router(kernel), routedEntities(kernel)));

const ROUTE_PART_HANDLER: PartKind = {
  noun: 'route part handler',
  base: DynamicRoutePart,
  error: (reason, details) => routingError('ROUTE_HANDLER_INVALID', reason, details),
};

function handledPart(kernel: Kernel, definition: PartDefinition, handler: string): RoutePart {
  const reference = { name: handler, label: `The handler of {${definition.name}}`, origin: definition.origin };
  const { objectName } = findPart(partClasses(kernel), ROUTE_PART_HANDLER, reference);
  const objects = objectManager(kernel);
  return new HandledRoutePart(definition, () => objects.getAsync<DynamicRoutePart>(objectName));
}

export function hasSlugs(kernel: Kernel): boolean {
  // Compiling the routes is what tells.
  router(kernel);
  return entityUrls(kernel).hasSlugs;
}

/** Makes a UriBuilder, which is cheap: take a new one for each link. */
export const uriBuilderFor = service((kernel) => {
  const baseUri = configuredBaseUri(kernel);
  const applicationRouter = router(kernel);
  return (request?: RoutableRequest): UriBuilder => new UriBuilder(applicationRouter, baseUri, request);
});

export function keepSlugsWithEntities(kernel: Kernel): void {
  if (hasSlugs(kernel)) persistenceManager(kernel).addCommitListener(entityUrls(kernel));
}

/** A body is read for its `__method` only if some route could take the request. */
export function methodOverrideMiddleware(kernel: Kernel): MethodOverrideMiddleware {
  return new MethodOverrideMiddleware(bodyParser(kernel), (request) =>
    andThen(router(kernel).match(request), async (values) => {
      return values !== undefined || (await router(kernel).otherMethodsFor(request)).length > 0;
    }),
  );
}
