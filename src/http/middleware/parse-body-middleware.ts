import type { MaybePromise } from '../../base/async/index.ts';
import type { BodyParser } from '../bodies/body-parser.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import type { HttpResponse } from '../messages/http-response.ts';
import { isForHostServer } from '../server/request-execution.ts';
import type { Middleware, RequestHandler } from './middleware.ts';

export class ParseBodyMiddleware implements Middleware {
  constructor(private readonly parser: BodyParser) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    // A request that goes back to the host server must still have its body.
    if (isForHostServer(request)) return next(request);
    const parsing = this.parser.parse(request);
    return parsing ? parsing.then(() => next(request)) : next(request);
  }
}
