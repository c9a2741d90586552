import { HttpRequest } from '../../../http/index.ts';
import type { ReferringPage } from '../../mapping/index.ts';

/** A GET of the page that showed a form, by the client who has sent that form. */
export class PageRequest extends HttpRequest {
  readonly #submission: HttpRequest;

  constructor(submission: HttpRequest, { path, query }: ReferringPage) {
    super({ uri: '/' });
    // Along with the headers and the client, this takes whatever middleware has put on the request.
    Object.assign(this, submission, {
      method: 'GET',
      path: submission.basePath + path,
      queryString: query,
      body: undefined,
      parsedBody: undefined,
      routeValues: undefined,
    });
    this.baseUri = submission.baseUri;
    this.#submission = submission;
  }

  override get id(): string {
    return this.#submission.id;
  }

  override get signal(): AbortSignal {
    return this.#submission.signal;
  }

  /** The request that the browser has made, and to whose URL the page's relative ones refer. */
  static behind(request: HttpRequest): HttpRequest {
    return request instanceof PageRequest ? request.#submission : request;
  }
}
