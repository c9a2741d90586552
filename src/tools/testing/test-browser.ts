import { CookieJar } from './cookie-jar.ts';
import { testingError } from './errors.ts';
import { TestPage } from './test-page.ts';

const MAX_REDIRECTS = 20;

export interface TestRequestOptions extends RequestInit {
  /** Sent as the body, with its content type. */
  readonly json?: unknown;
}

/** Sends requests to an application without a port. It keeps cookies and follows redirects within the site. */
export class TestBrowser {
  readonly #cookies = new CookieJar();
  readonly #send: (request: Request) => Promise<Response>;
  readonly #baseUri: string;
  readonly #headers: Headers;

  /** @internal */
  constructor(send: (request: Request) => Promise<Response>, baseUri: string, headers: RequestInit['headers']) {
    this.#send = send;
    this.#baseUri = baseUri;
    this.#headers = new Headers(headers);
  }

  /** Takes the options of `fetch`. With `redirect: 'manual'` the redirect itself is the page. */
  async open(uri: string | URL, { json, ...options }: TestRequestOptions = {}): Promise<TestPage> {
    let url = new URL(uri, this.#baseUri);
    let init: RequestInit = options;
    if (json !== undefined) {
      const headers = new Headers({ 'content-type': 'application/json', accept: 'application/json' });
      for (const [name, value] of new Headers(options.headers)) headers.set(name, value);
      init = { method: 'POST', ...options, headers, body: JSON.stringify(json) };
    }
    for (let count = 0; count < MAX_REDIRECTS; count++) {
      const response = await this.#exchange(url, init);
      const bytes = new Uint8Array(await response.arrayBuffer());
      const location = response.status >= 300 && response.status < 400 && response.headers.get('location');
      const next = location && options.redirect !== 'manual' ? new URL(location, url) : undefined;
      if (next?.origin !== url.origin) return new TestPage(url, response, bytes, (...target) => this.open(...target));
      url = next;
      if (response.status < 307) init = { headers: options.headers };
    }
    throw testingError('TESTING_REDIRECT_LOOP', `${String(uri)} keeps redirecting, last to ${url.pathname}.`);
  }

  async #exchange(url: URL, init: RequestInit): Promise<Response> {
    const headers = new Headers(this.#headers);
    const cookies = this.#cookies.headerFor(url);
    if (cookies !== '') headers.set('cookie', cookies);
    for (const [name, value] of new Headers(init.headers)) headers.set(name, value);
    const response = await this.#send(new Request(url, { ...init, headers }));
    for (const cookie of response.headers.getSetCookie()) this.#cookies.store(cookie, url);
    return response;
  }
}
