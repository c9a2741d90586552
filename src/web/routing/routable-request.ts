import type { Dictionary } from '../../base/values/index.ts';
import type { RouteParameters } from './parts/route-part.ts';
import { mergeValues, withoutValueAt, type RouteValues } from './route-values.ts';

/** What links need of the request in which they are built. An `ActionRequest` fits. */
export interface RoutableRequest {
  readonly packageKey: string | undefined;
  readonly subpackageKey: string | undefined;
  readonly controllerName: string | undefined;
  readonly actionName: string | undefined;
  readonly format: string | undefined;
  readonly arguments: Readonly<Dictionary>;
  /** @internal Those that a link may repeat, where that is not all of them. */
  readonly linkArguments?: Readonly<Dictionary>;
  readonly parent: RoutableRequest | undefined;
  readonly argumentNamespace: string;
  readonly httpRequest: { readonly baseUri: string; readonly routeParameters?: RouteParameters };
}

/** The argument namespaces from the main request down to this one. */
export function namespacesOf({ parent, argumentNamespace }: RoutableRequest): string[] {
  if (parent === undefined) return [];
  return argumentNamespace === '' ? namespacesOf(parent) : [...namespacesOf(parent), argumentNamespace];
}

export function intoNamespaces(values: RouteValues, namespaces: readonly string[]): RouteValues {
  return namespaces.reduceRight((nested, namespace) => ({ [namespace]: nested }), values);
}

/**
 * Adds what a link keeps of its request. A link in a sub-request keeps the surrounding requests as they are.
 *
 * @param excluded The request's own arguments to leave out, or undefined to leave out all of them.
 */
export function withRequestValues(
  values: RouteValues,
  request: RoutableRequest,
  excluded: readonly string[] | undefined,
): RouteValues {
  const ownNamespaces = namespacesOf(request);
  for (let level: RoutableRequest | undefined = request; level; level = level.parent) {
    const namespaces = namespacesOf(level);
    const pathToOwn = ownNamespaces.slice(namespaces.length);
    let kept = level.linkArguments ?? level.arguments;
    if (level === request || request.argumentNamespace !== '') {
      if (excluded === undefined) kept = level === request ? {} : withoutValueAt(kept, pathToOwn);
      else kept = excluded.reduce((rest, name) => withoutValueAt(rest, [...pathToOwn, name]), kept);
    }
    if (request.parent !== undefined) kept = { ...kept, ...targetOf(level) };
    values = mergeValues(intoNamespaces(kept, namespaces), values);
  }
  return values;
}

export function targetOf({
  packageKey,
  subpackageKey,
  controllerName,
  actionName,
  format,
}: RoutableRequest): RouteValues {
  const target = {
    '@package': packageKey,
    '@subpackage': subpackageKey,
    '@controller': controllerName,
    '@action': actionName,
    '@format': format,
  };
  return Object.fromEntries(Object.entries(target).filter(([, value]) => value));
}
