import { andThen, type MaybePromise } from '../../base/async/index.ts';
import {
  isStreamed,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  type RequestHandler,
} from '../../http/index.ts';
import { makePrivate } from './private-response.ts';
import type { SessionCookies } from './session-cookies.ts';
import type { Session, SessionVisit } from './session.ts';

/** Makes the session available, and saves it before the response leaves. A request that throws saves nothing. */
export class SessionMiddleware implements Middleware {
  constructor(
    private readonly session: Session,
    private readonly cookies: SessionCookies,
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
      return state === undefined || state.isAbsent ? this.#finish(visit, response) : this.#save(visit, response);
    });
  }

  async #save(visit: SessionVisit, response: HttpResponse): Promise<HttpResponse> {
    const state = visit.state!;
    const id = await state.save();
    if (id === null) this.cookies.deleteId(visit.request, response);
    else if (id !== undefined) this.cookies.setId(visit.request, response, id, state.wantsNewId);
    visit.isPersonal ||= state.isPersonal;
    return this.#finish(visit, response);
  }

  #finish({ request, notes, isPersonal }: SessionVisit, response: HttpResponse): HttpResponse {
    notes?.forEach((text, key) => this.cookies.setNote(request, response, key, text));
    if (isPersonal || notes || this.#mayReadLater(request, response)) makePrivate(response);
    return response;
  }

  /** A streamed body can still read the session when the headers have left. */
  #mayReadLater(request: HttpRequest, response: HttpResponse): boolean {
    return request.headers.cookie !== undefined && isStreamed(response.body) && this.cookies.idsIn(request).length > 0;
  }
}
