import { andThen, type MaybePromise } from '../../base/async/index.ts';
import type { CookieOptions, HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../http/index.ts';
import type { SessionSettings } from './session-settings.ts';
import { currentVisit, type Session, type SessionVisit } from './session.ts';

/** Makes the session available, and saves it before the response leaves. A request that throws saves nothing. */
export class SessionMiddleware implements Middleware {
  constructor(
    private readonly session: Session,
    private readonly settings: SessionSettings,
    private readonly hasSessionObjects: boolean,
  ) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    const beganAt = request.headers.cookie === undefined ? 0 : Date.now();
    const visit: SessionVisit = { request, beganAt, state: undefined, isOver: false };
    currentVisit.set(visit);
    const response = this.hasSessionObjects ? andThen(this.session.loadObjects(), () => next(request)) : next(request);
    return andThen(response, (finished) => this.#finish(visit, finished));
  }

  #finish(visit: SessionVisit, response: HttpResponse): MaybePromise<HttpResponse> {
    visit.isOver = true;
    const { state, request } = visit;
    if (state === undefined) return response;
    return andThen(state.save(), (id) => {
      if (state.isPersonal) response.headers['cache-control'] ??= 'private';
      if (id === undefined) return response;
      // A shared cache would hand the cookie to the next visitor.
      if (!/\b(?:private|no-store)\b/.test(response.header('cache-control')!)) {
        response.setHeader('cache-control', 'private');
      }
      const options = this.#cookieOptions(request);
      const { name } = this.settings;
      return id === null ? response.deleteCookie(name, options) : response.setCookie(name, id, options);
    });
  }

  #cookieOptions(request: HttpRequest): CookieOptions {
    const { cookie } = this.settings;
    return { ...cookie, path: cookie.path ?? request.basePath, secure: cookie.secure || request.isSecure };
  }
}
