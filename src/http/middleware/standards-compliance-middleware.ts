import type { MaybePromise } from '../../base/async/index.ts';
import { httpError } from '../errors.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import { HttpResponse } from '../messages/http-response.ts';
import type { Middleware, RequestHandler } from './middleware.ts';

/** Refuses targets that are no path of the application, and answers conditional requests with 304. */
export class StandardsComplianceMiddleware implements Middleware {
  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    if (request.path[0] !== '/') {
      if (request.method === 'OPTIONS' && request.path === '*') return new HttpResponse(undefined, { status: 204 });
      throw httpError('HTTP_BAD_TARGET', 'The request target must start with a slash.');
    }
    if (request.basePath !== '/' && !`${request.path}/`.startsWith(request.basePath)) {
      throw httpError('HTTP_OUTSIDE_BASE_PATH', 'There is nothing at this address.');
    }
    const { headers, method } = request;
    const isConditional = headers['if-none-match'] !== undefined || headers['if-modified-since'] !== undefined;
    if (!isConditional || (method !== 'GET' && method !== 'HEAD')) return next(request);
    return Promise.resolve(next(request)).then((response) => {
      if (response.status === 200 && isUnchanged(request, response)) response.status = 304;
      return response;
    });
  }
}

function isUnchanged(request: HttpRequest, response: HttpResponse): boolean {
  const knownTags = request.header('if-none-match');
  if (knownTags === undefined) {
    return Date.parse(response.header('last-modified') ?? '') <= Date.parse(request.header('if-modified-since')!);
  }
  const tag = response.header('etag');
  return tag !== undefined && knownTags.split(',').some((known) => known === '*' || bare(known) === bare(tag));
}

function bare(tag: string): string {
  return tag.trim().replace(/^W\//, '');
}
