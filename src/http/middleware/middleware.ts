import type { MaybePromise } from '../../base/async/index.ts';
import { httpError } from '../errors.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import type { HttpResponse } from '../messages/http-response.ts';

/** The rest of the chain. It throws or rejects with whatever fails further in. */
export type RequestHandler = (request: HttpRequest) => MaybePromise<HttpResponse>;

/** One instance serves all requests. */
export interface Middleware {
  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse>;
  /**
   * Sets headers on each response just before it leaves: on error pages too, and on what other middleware has answered.
   * @example
   * finishResponse(response: HttpResponse) {
   *   response.setHeader('Access-Control-Allow-Origin', 'https://app.example.com');
   * }
   */
  finishResponse?(response: HttpResponse, request: HttpRequest): MaybePromise<unknown>;
}

export type ResponseFinisher = Required<Pick<Middleware, 'finishResponse'>>;

/** In the order in which a response passes them. */
export function finishersAmong(middlewares: readonly Middleware[]): ResponseFinisher[] {
  return middlewares
    .filter((each): each is Required<Middleware> => typeof each.finishResponse === 'function')
    .reverse();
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
