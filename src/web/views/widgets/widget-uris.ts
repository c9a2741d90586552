import type { MaybePromise } from '../../../base/async/index.ts';
import { boundedMemo, isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import {
  buildQueryString,
  intoNamespaces,
  mergeValues,
  namespacesOf,
  targetOf,
  valueAt,
  withoutValueAt,
  type IdentifierOf,
  type Router,
  type RouteValues,
} from '../../routing/index.ts';
import type { ActionRequest } from '../../mvc/index.ts';

/** Builds the URI of a widget's page with other arguments for the widget. It needs no route of its own. */
export class WidgetUris {
  /** The names such as `@action` that routes expect among the arguments of a widget, by its namespaces. */
  readonly #routedTargets = boundedMemo(1000, (namespaces) => {
    const defaults = this.router.routes.map((route) => valueAt(route.defaults, namespaces.split('\0')));
    return new Set(
      defaults.filter(isPlainObject).flatMap((values) => Object.keys(values).filter((key) => values[key])),
    );
  });

  constructor(
    private readonly router: Router,
    private readonly identifierOf: IdentifierOf,
    private readonly configuredBaseUri: string | undefined,
  ) {}

  /** @param extra Goes into the query string, outside the widget's namespace. */
  async build(widget: ActionRequest, values: RouteValues, extra: RouteValues = {}): Promise<string> {
    const namespaces = namespacesOf(widget);
    const { routed, query } = pageValuesOf(widget.mainRequest);
    const page = withoutValueAt(routed, namespaces);
    const rest = { ...withoutValueAt(query, namespaces), ...extra };
    const hasValues = Object.keys(values).length > 0;
    const own = hasValues ? intoNamespaces({ ...this.#targetFor(widget, namespaces), ...values }, namespaces) : {};
    const withOwn = await this.#resolve(mergeValues(page, own), widget);
    if (withOwn !== undefined && !withOwn.includes('?')) return this.#append(withOwn, rest);
    // No route has a place for the widget's arguments, so they go after the page's own URI.
    const { baseUri, relativePath } = widget.httpRequest;
    const uri = (await this.#resolve(page, widget)) ?? baseUri + relativePath;
    return this.#append(uri, mergeValues(rest, intoNamespaces(values, namespaces)));
  }

  #targetFor(widget: ActionRequest, namespaces: readonly string[]): RouteValues {
    const names = this.#routedTargets(namespaces.join('\0'));
    return Object.fromEntries(Object.entries(targetOf(widget)).filter(([name]) => names.has(name)));
  }

  #resolve(values: RouteValues, { httpRequest }: ActionRequest): MaybePromise<string | undefined> {
    const baseUri = this.configuredBaseUri ?? httpRequest.baseUri;
    return this.router.resolve(values, { baseUri, absolute: true, routeParameters: httpRequest.routeParameters });
  }

  #append(uri: string, query: RouteValues): string {
    const queryString = buildQueryString(query, this.identifierOf);
    return queryString === '' ? uri : `${uri}${uri.includes('?') ? '&' : '?'}${queryString}`;
  }
}

/** What came in the query string goes back there, so that no client can make a link fail. What was posted is left out. */
function pageValuesOf(request: ActionRequest): { routed: RouteValues; query: RouteValues } {
  const { routeValues = {}, query: sent, parsedBody } = request.httpRequest;
  const posted = isPlainObject(parsedBody) ? parsedBody : {};
  const plugins = Object.entries(request.pluginArguments).map(([name, value]) => [`--${name}`, value] as const);
  const target = Object.entries(targetOf(request)).map(([name, value]) => [name, String(value).toLowerCase()]);
  const routed: Dictionary = { ...Object.fromEntries(target), '@format': routeValues['@format'] };
  const query: Dictionary = { '@format': sent['@format'] };
  for (const [name, value] of [...Object.entries(request.linkArguments), ...plugins]) {
    const isSent = Object.hasOwn(sent, name) || Object.hasOwn(posted, name);
    if (!isSent) routed[name] = value;
    else if (Object.hasOwn(routeValues, name)) routed[name] = routeValues[name];
    else if (Object.hasOwn(sent, name)) query[name] = sent[name];
  }
  return { routed, query };
}
