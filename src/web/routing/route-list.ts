import type { Attempt, SourceLocation } from '../../base/errors/index.ts';
import { frameworkNameOf, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { routingError } from './errors.ts';
import { readRouteConfiguration, type RouteConfiguration } from './route-configuration.ts';

export interface RouteEntry {
  readonly entry: unknown;
  readonly origin: SourceLocation;
}

/**
 * All routes in order. Those of decorators stand where an entry with Flow's `AttributeRoutesProviderFactory`
 * names their controller, and else at the end.
 */
export function assembleRoutes(
  entries: readonly RouteEntry[],
  decorated: ReadonlyMap<string, readonly RouteConfiguration[]>,
  attempt: Attempt,
): RouteConfiguration[] {
  const unplaced = new Map(decorated);
  const configured = entries.flatMap(({ entry, origin }) => {
    if (!isPlainObject(entry) || !entry.providerFactory)
      return attempt(() => readRouteConfiguration(entry, origin)) ?? [];
    const patterns = attempt(() => classPatternsOf(entry, origin)) ?? [];
    const placed = [...unplaced].filter(([objectName]) => patterns.some((pattern) => pattern.test(objectName)));
    for (const [objectName] of placed) unplaced.delete(objectName);
    return placed.flatMap(([, routes]) => routes);
  });
  return [...configured, ...[...unplaced.values()].flat()];
}

function classPatternsOf({ providerFactory, providerOptions }: Dictionary, origin: SourceLocation): RegExp[] {
  if (frameworkNameOf(String(providerFactory)) !== 'AttributeRoutesProviderFactory') {
    throw routingError('ROUTE_INVALID', `The routes provider ${String(providerFactory)} is not supported.`, {
      ...origin,
      hint: 'Write its routes in Routes.yaml or with @route, and what varies in a route part handler.',
    });
  }
  const classNames = Object.values((providerOptions as Dictionary | undefined)?.classNames ?? []);
  return classNames.map((className) => {
    const literal = String(className)
      .replace(/^\\/, '')
      .replace(/[^\w*]/g, '\\$&');
    return new RegExp(`^${literal.replaceAll('*', '.*')}$`);
  });
}
