import { HttpRequest } from '../../../http/index.ts';
import type { ReferringPage } from '../../mapping/index.ts';

/** A GET of the page that showed a form, by the client who has sent that form. */
export class PageRequest extends HttpRequest {
  readonly #submission: HttpRequest;

  constructor(submission: HttpRequest, { path, receivedPath, query }: ReferringPage) {
    super({ uri: '/' });
    // Along with the headers and the client, this takes whatever middleware has put on the request.
    Object.assign(this, submission, {
      method: 'GET',
      path: submission.basePath + path,
      receivedPath: receivedPath ?? submission.mountPath + path,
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

  override get cspNonce(): string {
    return this.#submission.cspNonce;
  }

  override get signal(): AbortSignal {
    return this.#submission.signal;
  }

  /** The same, with the paths that no middleware has changed yet. */
  static asReceived(submission: HttpRequest, page: ReferringPage): PageRequest {
    const request = new PageRequest(submission, page);
    request.path = request.receivedPath;
    request.basePath = request.mountPath;
    return request;
  }

  /** The request that the browser has made, and to whose URL the page's relative ones refer. */
  static behind(request: HttpRequest): HttpRequest {
    return request instanceof PageRequest ? request.#submission : request;
  }
}
