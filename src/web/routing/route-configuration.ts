import type { MillraceError, SourceLocation } from '../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { routingError } from './errors.ts';
import type { RouteValues } from './route-values.ts';

/** A checked entry of Routes.yaml. */
export interface RouteConfiguration {
  readonly name: string | undefined;
  readonly uriPattern: string;
  readonly defaults: Readonly<RouteValues>;
  readonly routeParts: Readonly<Dictionary<Dictionary>>;
  /** In upper case. Empty means any. */
  readonly httpMethods: readonly string[];
  readonly toLowerCase: boolean;
  readonly appendExceedingArguments: boolean;
  readonly origin: SourceLocation;
}

export function readRouteConfiguration(entry: unknown, origin: SourceLocation = {}): RouteConfiguration {
  const invalid = (problem: string, hint: string): MillraceError =>
    routingError('ROUTE_INVALID', problem, { ...origin, hint });

  function mapOf(value: unknown, option: string): Dictionary {
    if (isPlainObject(value)) return value;
    if (value === null || value === undefined || (Array.isArray(value) && value.length === 0)) return {};
    throw invalid(`The "${option}" of a route must be a map.`, 'Write its keys indented below it.');
  }

  if (!isPlainObject(entry) || (typeof entry.uriPattern !== 'string' && typeof entry.uriPattern !== 'number')) {
    throw invalid('A route needs a uriPattern.', "Quote a pattern that starts with a brace. The root is ''.");
  }
  const methods = Object.values(
    typeof entry.httpMethods === 'string' ? [entry.httpMethods] : (entry.httpMethods ?? []),
  );
  if (!methods.every((method) => typeof method === 'string' && /^[\w-]+$/.test(method))) {
    throw invalid('The "httpMethods" of a route must be a list of methods.', 'Write httpMethods: [GET, POST].');
  }
  const routeParts = Object.entries(mapOf(entry.routeParts, 'routeParts'));
  return {
    name: entry.name === undefined || entry.name === null ? undefined : String(entry.name),
    uriPattern: String(entry.uriPattern),
    defaults: mapOf(entry.defaults, 'defaults'),
    routeParts: Object.fromEntries(routeParts.map(([name, part]) => [name, mapOf(part, `routeParts.${name}`)])),
    httpMethods: methods.map((method: string) => method.toUpperCase()),
    toLowerCase: Boolean(entry.toLowerCase ?? true),
    appendExceedingArguments: Boolean(entry.appendExceedingArguments),
    origin,
  };
}
