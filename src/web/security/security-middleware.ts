import { MillraceError } from '../../base/errors/index.ts';
import { andThen, attempt, type MaybePromise } from '../../base/async/index.ts';
import type { Logger } from '../../core/log/index.ts';
import {
  isForHostServer,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  type RequestHandler,
} from '../../http/index.ts';
import { ActionRequest, mvcError, type ActionResolver } from '../mvc/index.ts';
import type { AuthenticationManager } from './authentication/authentication-manager.ts';
import { securityError } from './errors.ts';
import type { Firewall } from './firewall.ts';

export interface SecurityMiddlewareOptions {
  readonly authentication: AuthenticationManager;
  readonly firewall: Firewall;
  readonly actions: ActionResolver;
  readonly logger: Logger;
}

/** Finds out who is asking, runs the firewall, and answers a call to log in with an entry point. */
export class SecurityMiddleware implements Middleware {
  readonly #options: SecurityMiddlewareOptions;
  readonly #hasFilters: boolean;

  constructor(options: SecurityMiddlewareOptions) {
    this.#options = options;
    this.#hasFilters = options.firewall.concernsEveryone;
  }

  process(httpRequest: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    const { authentication, firewall } = this.#options;
    if (!authentication.isInUse && !this.#hasFilters) return next(httpRequest);
    const request = this.#routed(httpRequest);
    // Without a route, the request and its credentials are meant for the server in which the application is mounted.
    const isForHost = isForHostServer(httpRequest);
    return attempt(
      () => {
        // The CSRF filter needs the session's logins, and a refused request must not get to try a password.
        const admitted = andThen(authentication.resume(request), () => firewall.check(request));
        const authenticated = isForHost ? admitted : andThen(admitted, () => authentication.checkCredentials());
        return andThen(authenticated, () => next(httpRequest));
      },
      (error) => this.#recover(error, isForHost),
    );
  }

  /** With the controller's name as its class spells it. */
  #routed(httpRequest: HttpRequest): ActionRequest {
    const request = new ActionRequest(httpRequest, { arguments: httpRequest.routeValues });
    this.#options.actions.correctNames(request);
    return request;
  }

  #recover(error: unknown, isForHost: boolean): MaybePromise<HttpResponse> {
    const { authentication, logger } = this.#options;
    const isRefusal =
      error instanceof MillraceError && Object.hasOwn(securityError.kinds, error.code) && error.status < 500;
    if (!isRefusal) throw error;
    if (isForHost) throw mvcError('MVC_NO_ROUTE', 'There is nothing at this address.');
    const response = error.code === 'AUTHENTICATION_REQUIRED' ? authentication.startAuthentication() : undefined;
    if (response) return response;
    logger.notice(error.reason, { code: error.code, cause: error.hint });
    throw error;
  }
}
