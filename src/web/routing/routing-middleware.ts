import { isThenable, type MaybePromise } from '../../base/async/index.ts';
import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../http/index.ts';
import { routingError } from './errors.ts';
import { mayNameTarget } from './matching/appended-target.ts';
import type { RouteValues } from './route-values.ts';
import type { Router } from './router.ts';

/** Sets `request.routeValues`. A request without a route goes on, so that later middleware may still answer it. */
export class RoutingMiddleware implements Middleware {
  constructor(private readonly router: Router) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    const values = this.router.match(request, mayNameTarget(request.queryString) ? request.query : undefined);
    if (isThenable(values)) return values.then((matched) => this.#proceed(request, matched, next));
    return this.#proceed(request, values, next);
  }

  #proceed(request: HttpRequest, values: RouteValues | undefined, next: RequestHandler): MaybePromise<HttpResponse> {
    if (values === undefined) return refuseWrongMethod(this.router, request).then(() => next(request));
    request.routeValues = values;
    return next(request);
  }
}

/** For a request that no route matches: throws a 405 if some would under another method. */
export async function refuseWrongMethod(router: Router, request: HttpRequest): Promise<void> {
  const allow = await router.otherMethodsFor(request);
  if (allow.length === 0) return;
  const reason = `The method ${request.method} is not allowed here. Use ${allow.join(', ')}.`;
  throw Object.assign(routingError('ROUTE_METHOD_NOT_ALLOWED', reason), { allow });
}
