import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import type { HttpRequest } from '../../../http/index.ts';
import { ActionRequest } from '../action-request.ts';
import { mvcError } from '../errors.ts';
import type { Formats } from '../formats.ts';

/** The action request of a routed HTTP request: its query, its body and its route values, each over the one before. */
export function mainRequestOf(httpRequest: HttpRequest, formats: Formats): ActionRequest {
  if (httpRequest.routeValues === undefined) {
    throw mvcError('MVC_NO_ROUTE', 'There is nothing at this address.', {
      hint: 'No route in Routes.yaml matches the request.',
    });
  }
  const request = new ActionRequest(httpRequest);
  request.isRouted = true;
  if (httpRequest.queryString !== '') addSent(request, httpRequest.query, formats);
  if (isPlainObject(httpRequest.parsedBody)) addSent(request, httpRequest.parsedBody, formats);
  addOver(request, httpRequest.routeValues);
  return request;
}

/** Only a route chooses the action. A client may choose the format, where the route leaves it open. */
function addSent(request: ActionRequest, values: Dictionary, formats: Formats): void {
  const allowed = Object.entries(values).filter(([name]) => name[0] !== '@' || name === '@format');
  addOver(request, Object.fromEntries(allowed));
  formats.contentTypeOf(request.format);
}

function addOver(request: ActionRequest, values: Dictionary): void {
  for (const name in values) {
    const value = values[name];
    const earlier = typeof value === 'object' ? request.argument(name) : undefined;
    request.setArgument(name, merged(earlier, value));
  }
}

/** So that a route's `post[__identity]` and a form's `post[title]` make one argument. */
function merged(earlier: unknown, later: unknown): unknown {
  if (!isPlainObject(earlier) || !isPlainObject(later)) return later;
  const entries = Object.entries(later).map(([key, value]) => [key, merged(earlier[key], value)]);
  return { ...earlier, ...Object.fromEntries(entries) };
}
