import type { Dictionary } from '../../src/common/plain-data.ts';
import { readRouteConfiguration } from '../../src/routing/route-configuration.ts';
import { PlainRoutePart } from '../../src/routing/route-part.ts';
import { compileRoute } from '../../src/routing/route.ts';
import { Router } from '../../src/routing/router.ts';

const noEntity = (): undefined => undefined;

/** A router without an application, for entries of Routes.yaml whose parts are plain. */
export function routerFor(entries: readonly Dictionary[]): Router {
  const routes = entries.map((entry, index) =>
    compileRoute(readRouteConfiguration(entry), index, (definition) => new PlainRoutePart(definition, noEntity)),
  );
  return new Router(routes, noEntity);
}
