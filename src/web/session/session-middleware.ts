import { andThen, type MaybePromise } from '../../base/async/index.ts';
import type { CookieOptions, HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../http/index.ts';
import type { SessionSettings } from './session-settings.ts';
import { SessionState } from './session-state.ts';
import type { Session } from './session.ts';

/** Makes the session available, and saves it before the response leaves. A request that throws saves nothing. */
export class SessionMiddleware implements Middleware {
  constructor(
    private readonly session: Session,
    private readonly settings: SessionSettings,
    private readonly hasSessionObjects: boolean,
  ) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    const visit = this.session.beginVisit(request);
    const loading = this.hasSessionObjects ? this.session.loadObjects() : undefined;
    const answer = loading ? loading.then(() => next(request)) : next(request);
    return andThen(answer, (response) => {
      visit.isOver = true;
      const { state } = visit;
      state?.collectObjectChanges();
      return state === undefined || state.isAbsent ? response : this.#save(state, request, response);
    });
  }

  async #save(state: SessionState, request: HttpRequest, response: HttpResponse): Promise<HttpResponse> {
    const id = await state.save();
    if (state.isPersonal) response.headers['cache-control'] ??= 'private';
    if (id === undefined) return response;
    // A shared cache would hand the cookie to the next visitor.
    if (!/\b(?:private|no-store)\b/.test(response.header('cache-control')!)) {
      response.setHeader('cache-control', 'private');
    }
    const options = this.#cookieOptions(request);
    const { name } = this.settings;
    return id === null ? response.deleteCookie(name, options) : response.setCookie(name, id, options);
  }

  #cookieOptions(request: HttpRequest): CookieOptions {
    const { cookie } = this.settings;
    return { ...cookie, path: cookie.path ?? request.basePath, secure: cookie.secure || request.isSecure };
  }
}
