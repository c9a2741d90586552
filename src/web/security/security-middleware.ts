import { MillraceError } from '../../base/errors/index.ts';
import { andThen, attempt, type MaybePromise } from '../../base/async/index.ts';
import type { Logger } from '../../core/log/index.ts';
import {
  isForHostServer,
  noteRefusal,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  type RequestHandler,
} from '../../http/index.ts';
import type { RequestRouting } from '../routing/index.ts';
import { ActionRequest, mvcError, type ActionResolver } from '../mvc/index.ts';
import type { AuthenticationManager } from './authentication/authentication-manager.ts';
import { securityError } from './errors.ts';
import type { Firewall } from './firewall.ts';

export interface SecurityMiddlewareOptions {
  readonly authentication: AuthenticationManager;
  readonly firewall: Firewall;
  readonly actions: ActionResolver;
  readonly routing: RequestRouting;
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
    const { routing } = this.#options;
    if (!routing.isProvisional) return this.#guard(httpRequest, next);
    return routing.repeatIfRerouted(() => this.#guard(httpRequest, next));
  }

  #guard(httpRequest: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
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
      (error) => this.#recover(error, httpRequest, isForHost),
    );
  }

  /** With the controller's name as its class spells it. */
  #routed(httpRequest: HttpRequest): ActionRequest {
    const request = new ActionRequest(httpRequest, { arguments: httpRequest.routeValues });
    this.#options.actions.correctNames(request);
    return request;
  }

  #recover(error: unknown, httpRequest: HttpRequest, isForHost: boolean): MaybePromise<HttpResponse> {
    const isRefusal =
      error instanceof MillraceError && Object.hasOwn(securityError.kinds, error.code) && error.status < 500;
    if (!isRefusal) throw error;
    // A refusal would give away that there is an entity at this address.
    return andThen(this.#options.routing.confirm(httpRequest), () => this.#refuse(error, isForHost));
  }

  #refuse(error: MillraceError, isForHost: boolean): MaybePromise<HttpResponse> {
    const { authentication, logger } = this.#options;
    if (isForHost) throw mvcError('MVC_NO_ROUTE', 'There is nothing at this address.');
    noteRefusal();
    const response = error.code === 'AUTHENTICATION_REQUIRED' ? authentication.startAuthentication() : undefined;
    if (response) return response;
    logger.notice(error.reason, { code: error.code, cause: error.hint });
    throw error;
  }
}
