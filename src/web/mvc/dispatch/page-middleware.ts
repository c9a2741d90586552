import {
  chainMiddlewares,
  HttpResponse,
  type HttpRequest,
  type Middleware,
  type NamedMiddleware,
} from '../../../http/index.ts';

const ROUTING = 'Millrace\\RoutingMiddleware';
/** It applies the configured base URI, and keeps nothing. */
const TRUSTED_HOSTS = 'Millrace\\TrustedHostsMiddleware';
const FAILED_FORM = 400;

/** Gives what a middleware has answered in place of the page, or undefined if all have let the request through. */
type Trial = (request: HttpRequest) => Promise<HttpResponse | undefined>;

/** The application's own middleware, which may guard the page of a failed form by its address. */
export interface PageMiddleware {
  readonly beforeRouting: Trial;
  readonly afterRouting: Trial;
}

export function pageMiddlewareAmong(chain: readonly NamedMiddleware[]): PageMiddleware {
  const routing = chain.findIndex(({ objectName }) => objectName === ROUTING);
  return { beforeRouting: trialOf(chain.slice(0, routing + 1)), afterRouting: trialOf(chain.slice(routing + 1)) };
}

/** The real response is already on its way through the chain, so a stand-in passes it here, which no cache keeps. */
function trialOf(chain: readonly NamedMiddleware[]): Trial {
  const middlewares = chain
    .filter(({ objectName }) => !objectName.startsWith('Millrace\\') || objectName === TRUSTED_HOSTS)
    .map(({ middleware }) => middleware);
  return async (request) => {
    let hasArrived = false;
    const page: Middleware = {
      process() {
        hasArrived = true;
        return new HttpResponse('', { status: FAILED_FORM, headers: { 'cache-control': 'no-store' } });
      },
    };
    const response = await chainMiddlewares([...middlewares, page])(request);
    return hasArrived && response.status === FAILED_FORM ? undefined : response;
  };
}
