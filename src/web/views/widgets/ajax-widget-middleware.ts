import type { MaybePromise } from '../../../base/async/index.ts';
import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../../http/index.ts';
import { viewsError } from '../errors.ts';

/** The query argument with which a script asks one widget of a page for data. */
export const WIDGET_ID = '__widgetId';

/** Thrown by the widget that is asked, to end the rendering of its page. */
export class WidgetAnswer extends Error {
  constructor(readonly response: HttpResponse) {
    super('A widget has answered, but the middleware "ajaxWidget" is not in the chain.');
  }
}

/** A widget is asked through its page, so the page's policy applies and nothing is kept between requests. */
export class AjaxWidgetMiddleware implements Middleware {
  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    const isAsked = request.queryString !== '' && request.query[WIDGET_ID] !== undefined;
    return isAsked ? this.#ask(request, next) : next(request);
  }

  async #ask(request: HttpRequest, next: RequestHandler): Promise<HttpResponse> {
    try {
      const response = await next(request);
      if (response.status !== 200) return response;
    } catch (error) {
      if (error instanceof WidgetAnswer) return error.response;
      throw error;
    }
    throw viewsError('VIEW_WIDGET_UNKNOWN', `This page has no widget with that ${WIDGET_ID}.`);
  }
}
