import { routingError } from '../errors.ts';
import type { UriConstraints } from '../parts/route-part.ts';

const BASE_URI = /^(?:([a-z][a-z\d+.-]*):\/\/([^/]*?)(?::(\d*))?(?=\/|$))?\/*(.*?)\/?$/is;
const DEFAULT_PORTS: Readonly<Record<string, number>> = { http: 80, https: 443 };

/** The place below which the application's paths lie. It may be a path alone. */
export class BaseUri {
  readonly #scheme: string | undefined;
  readonly #host: string | undefined;
  readonly #port: number | undefined;
  readonly #origin: string | undefined;
  /** Empty, or with a slash at its start only. */
  readonly #path: string;

  constructor(readonly text: string) {
    const [, scheme, host, port, path] = BASE_URI.exec(text)!;
    this.#scheme = scheme?.toLowerCase();
    this.#host = host?.toLowerCase();
    this.#port = port && Number(port) !== DEFAULT_PORTS[this.#scheme!] ? Number(port) : undefined;
    this.#path = path ? `/${path}` : '';
    this.#origin = this.#originWith({});
  }

  uriOf(routePath: string, isAbsolute: boolean, constraints?: UriConstraints): string {
    const path = routePath === '' ? this.#path || '/' : `${this.#path}/${routePath}`;
    const origin = constraints === undefined ? this.#origin : this.#originWith(constraints);
    if (!isAbsolute && origin === this.#origin) return path;
    if (origin !== undefined) return origin + path;
    throw routingError('URI_BASE_MISSING', `There is no request to tell the host of the absolute URI for ${path}.`, {
      hint: 'Set Neos.Flow.http.baseUri, such as https://example.com/.',
    });
  }

  #originWith({
    scheme = this.#scheme ?? 'http',
    host = this.#host,
    port = this.#port,
  }: UriConstraints): string | undefined {
    if (host === undefined) return undefined;
    return port === undefined || port === DEFAULT_PORTS[scheme] ? `${scheme}://${host}` : `${scheme}://${host}:${port}`;
  }
}
