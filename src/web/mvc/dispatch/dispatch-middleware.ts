import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import type { HttpRequest, HttpResponse, Middleware } from '../../../http/index.ts';
import { ActionRequest } from '../action-request.ts';
import { mvcError } from '../errors.ts';
import type { Formats } from '../formats.ts';
import type { Dispatcher } from './dispatcher.ts';

/** The end of the chain: calls the action that the route names. */
export class DispatchMiddleware implements Middleware {
  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly formats: Formats,
  ) {}

  process(httpRequest: HttpRequest): MaybePromise<HttpResponse> {
    if (httpRequest.routeValues === undefined)
      throw mvcError('MVC_NO_ROUTE', 'There is nothing at this address.', {
        hint: 'No route in Routes.yaml matches the request.',
      });
    refuseIfTimedOut(httpRequest);
    const request = new ActionRequest(httpRequest);
    if (httpRequest.queryString !== '') this.#addSent(request, httpRequest.query);
    if (isPlainObject(httpRequest.parsedBody)) this.#addSent(request, httpRequest.parsedBody);
    addOver(request, httpRequest.routeValues);
    const response = this.dispatcher.dispatch(request);
    if (!isThenable(response)) return response;
    return response.then((result) => {
      refuseIfTimedOut(httpRequest);
      return result;
    });
  }

  /** Only a route chooses the action. A client may choose the format, where the route leaves it open. */
  #addSent(request: ActionRequest, values: Dictionary): void {
    addOver(
      request,
      Object.fromEntries(Object.entries(values).filter(([name]) => name[0] !== '@' || name === '@format')),
    );
    this.formats.contentTypeOf(request.format);
  }
}

/** The client was told that the request failed, so nothing of it may be saved. */
function refuseIfTimedOut(request: HttpRequest): void {
  if (request.hasTimedOut) throw request.signal.reason;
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
