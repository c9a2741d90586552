import { andThen, type MaybePromise } from '../../base/async/index.ts';
import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../http/index.ts';
import type { LocaleService } from './locale-service.ts';

/** Where a request's locale is taken from, in this order. */
export interface LocaleDetection {
  readonly queryParameter?: string | null;
  readonly cookie?: string | null;
  readonly acceptLanguage?: boolean;
}

/** Sets the current locale to an available one that the request asks for. */
export class LocaleMiddleware implements Middleware {
  /** The headers on which the response then depends, for caches on the way. */
  readonly #vary: string;

  constructor(
    private readonly locales: LocaleService,
    private readonly detection: LocaleDetection,
  ) {
    this.#vary = [detection.cookie && 'Cookie', detection.acceptLanguage && 'Accept-Language']
      .filter(Boolean)
      .join(', ');
  }

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    const locale = this.#detect(request);
    if (locale !== undefined) this.locales.currentLocale = locale;
    if (this.#vary === '') return next(request);
    return andThen(next(request), (response) => {
      response.addHeader('vary', this.#vary);
      return response;
    });
  }

  #detect(request: HttpRequest): string | undefined {
    const { queryParameter, cookie, acceptLanguage } = this.detection;
    return (
      (queryParameter ? this.#available(request.query[queryParameter]) : undefined) ??
      (cookie ? this.#available(request.cookies[cookie]) : undefined) ??
      (acceptLanguage ? this.locales.detectLocale(request.header('accept-language')) : undefined)
    );
  }

  #available(wish: unknown): string | undefined {
    return typeof wish === 'string' ? this.locales.findBestMatchingLocale(wish) : undefined;
  }
}
