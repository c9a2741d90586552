import type { MaybePromise } from '../../base/async/index.ts';
import { httpError } from '../errors.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import type { HttpResponse } from '../messages/http-response.ts';
import { matchesHost } from '../protection/host-patterns.ts';
import type { Middleware, RequestHandler } from './middleware.ts';

const HOST = /^(?:[\w.-]{1,253}|\[[\da-f:.]{2,45}\])(?::(\d{1,5}))?$/i;

/** Checks the host, from which absolute URIs are built, and applies a configured base URI. */
export class TrustedHostsMiddleware implements Middleware {
  readonly #hosts: readonly string[];
  readonly #base: { readonly uri: string; readonly path: string } | undefined;
  /** Nearly every request names the same host as the one before. */
  #lastAccepted: string | undefined;

  /** @param hosts Names such as `example.com` and `*.example.com`. With none, any well-formed host passes. */
  constructor(hosts: readonly string[], baseUri?: URL) {
    this.#hosts = hosts.map((host) => host.toLowerCase());
    const path = baseUri?.pathname.replace(/\/?$/, '/');
    this.#base = baseUri && { uri: baseUri.origin + path, path: path! };
  }

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    if (request.host !== this.#lastAccepted) this.#check(request);
    if (this.#base) {
      request.baseUri = this.#base.uri;
      if (`${request.path}/`.startsWith(this.#base.path)) request.basePath = this.#base.path;
    }
    return next(request);
  }

  #check({ host, hostname }: HttpRequest): void {
    const match = HOST.exec(host);
    if (!match || Number(match[1]) > 65_535 || !URL.canParse(`http://${host}`)) {
      throw httpError('HTTP_BAD_HOST', 'The host of the request is malformed.');
    }
    if (this.#hosts.length > 0 && !this.#hosts.some((pattern) => matchesHost(hostname, pattern))) {
      throw httpError(
        'HTTP_BAD_HOST',
        `The host "${hostname}" is not trusted: Neos.Flow.http.trustedHosts does not list it.`,
      );
    }
    this.#lastAccepted = host;
  }
}
