import type { MaybePromise } from '../../base/async/index.ts';
import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../http/index.ts';
import type { RequestRouting } from './request-routing.ts';

/** Sets `request.routeValues`. A request without a route goes on, so that later middleware may still answer it. */
export class RoutingMiddleware implements Middleware {
  constructor(private readonly routing: RequestRouting) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    const routing = this.routing.route(request);
    return routing ? routing.then(() => next(request)) : next(request);
  }
}
