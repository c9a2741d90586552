import type { MaybePromise } from '../../base/async/index.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import { HttpResponse } from '../messages/http-response.ts';
import type { Readiness } from '../server/readiness.ts';
import type { Middleware, RequestHandler } from './middleware.ts';

export interface HealthSettings {
  readonly enabled: boolean;
  readonly livenessPath: string;
  readonly readinessPath: string;
}

/** Tells a supervisor whether the process runs, and a load balancer whether to send it requests. */
export class HealthMiddleware implements Middleware {
  constructor(
    private readonly settings: HealthSettings | null,
    private readonly readiness: Readiness,
  ) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    if (!this.settings?.enabled || !request.isSafe) return next(request);
    const path = `/${request.relativePath}`;
    if (path === this.settings.livenessPath) return answer(true);
    if (path !== this.settings.readinessPath) return next(request);
    return this.readiness.check().then((checks) => answer(Object.values(checks).every(Boolean), checks));
  }
}

function answer(isUp: boolean, checks?: object): HttpResponse {
  const options = { status: isUp ? 200 : 503, headers: { 'cache-control': 'no-store' } };
  return HttpResponse.json({ status: isUp ? 'up' : 'down', checks }, options);
}
