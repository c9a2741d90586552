import type { MaybePromise } from '../../base/async/index.ts';
import { httpError } from '../errors.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import type { HttpResponse } from '../messages/http-response.ts';

/** The rest of the chain. It throws or rejects with whatever fails further in. */
export type RequestHandler = (request: HttpRequest) => MaybePromise<HttpResponse>;

/** One instance serves all requests. */
export interface Middleware {
  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse>;
}

/** Links the chain once, so that a request allocates nothing to pass through it. */
export function chainMiddlewares(middlewares: readonly Middleware[]): RequestHandler {
  return middlewares.reduceRight<RequestHandler>(
    (next, middleware) => (request) => middleware.process(request, next),
    () => {
      throw httpError('HTTP_MIDDLEWARE_INVALID', 'No middleware answered the request.', {
        hint: 'The last entry of Neos.Flow.http.middlewares, normally "dispatch", must return a response.',
      });
    },
  );
}
