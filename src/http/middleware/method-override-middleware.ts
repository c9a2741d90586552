import { andThen, type MaybePromise } from '../../base/async/index.ts';
import { isPlainObject } from '../../base/values/index.ts';
import { isFormType, type BodyParser } from '../bodies/body-parser.ts';
import { httpError } from '../errors.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import type { HttpResponse } from '../messages/http-response.ts';
import { hasFallback } from '../server/request-execution.ts';
import type { Middleware, RequestHandler } from './middleware.ts';

/** A POST never becomes a safe method, which would take it past the checks that guard changes. */
const METHODS = ['POST', 'PUT', 'PATCH', 'DELETE'];

/** Lets a POST stand for another method, through the field `__method` or a header. */
export class MethodOverrideMiddleware implements Middleware {
  /** @param isRouted Whether a route has the request's path, under any method. */
  constructor(
    private readonly parser: BodyParser,
    private readonly isRouted: (request: HttpRequest) => MaybePromise<boolean>,
  ) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    if (request.method !== 'POST') return next(request);
    // A request that goes back to the host server must still have its body.
    return andThen(!hasFallback() || this.isRouted(request), (isOurs) => {
      if (!isOurs) return next(request);
      return andThen(isFormType(request.mediaType) ? this.parser.parse(request) : undefined, () => {
        request.method = methodOf(request);
        return next(request);
      });
    });
  }
}

function methodOf(request: HttpRequest): string {
  const asked =
    (isFormType(request.mediaType) && isPlainObject(request.parsedBody) ? request.parsedBody.__method : undefined) ??
    request.query.__method ??
    request.header('x-http-method-override') ??
    request.header('x-http-method') ??
    'POST';
  if (typeof asked === 'string' && METHODS.includes(asked.toUpperCase())) return asked.toUpperCase();
  throw httpError('HTTP_BAD_METHOD', 'The method override "__method" must be PUT, PATCH or DELETE.');
}
