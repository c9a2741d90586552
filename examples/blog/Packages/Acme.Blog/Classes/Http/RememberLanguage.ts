import { LocaleService, type HttpRequest, type HttpResponse, type Middleware, type RequestHandler } from 'millrace';

/** Keeps the choice of `?lang=de` for the following pages. */
export class RememberLanguage implements Middleware {
  constructor(private readonly locales: LocaleService) {}

  async process(request: HttpRequest, next: RequestHandler): Promise<HttpResponse> {
    const response = await next(request);
    if (request.query.lang !== undefined) response.setCookie('lang', this.locales.currentLocale);
    return response;
  }
}
