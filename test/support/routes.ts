import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { readRouteConfiguration } from '../../src/web/routing/route-configuration.ts';
import { PlainRoutePart } from '../../src/web/routing/parts/route-part.ts';
import { compileRoute } from '../../src/web/routing/route.ts';
import { Router } from '../../src/web/routing/router.ts';

const noEntity = (): undefined => undefined;

/** A router without an application, for entries of Routes.yaml whose parts are plain. */
export function routerFor(entries: readonly Dictionary[]): Router {
  const routes = entries.map((entry, index) =>
    compileRoute(readRouteConfiguration(entry), index, (definition) => new PlainRoutePart(definition, noEntity)),
  );
  return new Router(routes, noEntity);
}
