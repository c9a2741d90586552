import { randomBytes, randomUUID } from 'node:crypto';
import { parse as parseCookies } from 'cookie';
import type { Dictionary } from '../../base/values/index.ts';
import { ExecutionSlot } from '../../base/execution/index.ts';
import { readBody } from '../bodies/body-reader.ts';
import { DEFAULT_LIMITS, type RequestLimits } from '../bodies/limits.ts';
import { parseUrlEncoded } from '../bodies/url-encoded.ts';

export type RequestHeaders = Readonly<Dictionary<string | string[] | undefined>>;

export interface HttpRequestOptions {
  readonly method?: string | undefined;
  /** A path with its query, or an absolute URI. */
  readonly uri: string;
  /** With names in lower case. */
  readonly headers?: RequestHeaders | undefined;
  readonly body?: string | Uint8Array | AsyncIterable<Uint8Array> | undefined;
  /** The body as a host server has already parsed it. */
  readonly parsedBody?: unknown;
  readonly scheme?: string | undefined;
  /** The path under which the application is mounted, with both slashes: `/blog/`. */
  readonly basePath?: string | undefined;
  readonly clientAddress?: string | undefined;
  /** @internal */
  readonly limits?: RequestLimits | undefined;
}

const ABSOLUTE_URI = /^(https?):\/\/([^/?#]*)\/?([^#]*)/i;

/** The request that the current execution answers. A command has none. */
export const currentHttpRequest = new ExecutionSlot<HttpRequest>('The HTTP request');

/** The limits of the current request. A command has the defaults. */
export function currentLimits(): RequestLimits {
  return currentHttpRequest.get()?.limits ?? DEFAULT_LIMITS;
}

/** A request, whichever server received it. Its parts are parsed on first use. Middleware changes it in place. */
export class HttpRequest {
  /** In upper case, after any method override. */
  method: string;
  scheme: string;
  /** With the port, if the client named one: `example.com:8081`. */
  host: string;
  /** The whole path, still percent-encoded. */
  path: string;
  basePath: string;
  /** @internal The path before any middleware has changed it. */
  readonly receivedPath: string;
  /** @internal The base path before any middleware has changed it. */
  readonly mountPath: string;
  /** Without the question mark. */
  readonly queryString: string;
  readonly headers: RequestHeaders;
  /** The client's IP address, taken from a proxy's header only if that proxy is trusted. */
  clientAddress: string | undefined;
  /** @internal The other end of the connection, whatever a proxy says. */
  readonly peerAddress: string | undefined;
  /** The fields and files of a form, or the value of a JSON body. The middleware `parseBody` sets it. */
  parsedBody: unknown;
  /** What the matching route gave: `@package`, `@controller`, `@action`, `@format` and arguments. */
  routeValues: Dictionary | undefined = undefined;
  /** What middleware tells route part handlers, such as a site or tenant. */
  readonly routeParameters: Dictionary = {};
  /** The unread body, for media types that the framework does not parse. */
  readonly body: string | Uint8Array | AsyncIterable<Uint8Array> | undefined;
  /** @internal */
  readonly limits: RequestLimits;
  #baseUri: string | undefined;
  #id: string | undefined;
  #cspNonce: string | undefined;
  #query: Dictionary | undefined;
  #cookies: Dictionary<string | undefined> | undefined;
  #bytes: Promise<Buffer> | undefined;
  #abortion: AbortController | undefined;

  constructor(options: HttpRequestOptions) {
    const absolute = options.uri.startsWith('/') ? null : ABSOLUTE_URI.exec(options.uri);
    const target = absolute ? `/${absolute[3]}` : options.uri;
    const queryStart = target.indexOf('?');
    this.method = options.method ?? 'GET';
    this.headers = options.headers ?? {};
    this.scheme = options.scheme ?? absolute?.[1]!.toLowerCase() ?? 'http';
    this.host = absolute?.[2] ?? this.header('host') ?? 'localhost';
    this.path = this.receivedPath = queryStart < 0 ? target : target.slice(0, queryStart);
    this.queryString = queryStart < 0 ? '' : target.slice(queryStart + 1);
    this.basePath = this.mountPath = options.basePath ?? '/';
    this.clientAddress = this.peerAddress = options.clientAddress;
    this.body = options.body;
    this.parsedBody = options.parsedBody;
    this.limits = options.limits ?? DEFAULT_LIMITS;
  }

  /** Names this request in the log and on its error page. */
  get id(): string {
    return (this.#id ??= randomUUID());
  }

  /**
   * Lets an inline script or style of this request's page pass the Content Security Policy.
   * @example `<script nonce="${request.cspNonce}">start()</script>`
   */
  get cspNonce(): string {
    return (this.#cspNonce ??= randomBytes(18).toString('base64url'));
  }

  /** The path below the base path, without a leading slash and still percent-encoded. Routes match this. */
  get relativePath(): string {
    return this.path.slice(this.basePath.length);
  }

  get hostname(): string {
    return this.host.replace(/:\d*$/, '').toLowerCase();
  }

  get port(): number {
    return Number(/:(\d+)$/.exec(this.host)?.[1] ?? (this.isSecure ? 443 : 80));
  }

  get isSecure(): boolean {
    return this.scheme === 'https';
  }

  /** Whether the method promises to change nothing. */
  get isSafe(): boolean {
    return this.method === 'GET' || this.method === 'HEAD' || this.method === 'OPTIONS';
  }

  /** Such as `https://example.com/blog/`. */
  get baseUri(): string {
    return this.#baseUri ?? `${this.scheme}://${this.host}${this.basePath}`;
  }

  set baseUri(uri: string) {
    this.#baseUri = uri;
  }

  get uri(): string {
    return `${this.scheme}://${this.host}${this.path}${this.queryString && `?${this.queryString}`}`;
  }

  get query(): Dictionary {
    return (this.#query ??= this.queryString === '' ? {} : parseUrlEncoded(this.queryString, this.limits));
  }

  get cookies(): Readonly<Dictionary<string | undefined>> {
    return (this.#cookies ??= parseCookies(this.header('cookie') ?? ''));
  }

  /** The `Content-Type` in lower case and without parameters. */
  get mediaType(): string | undefined {
    return this.header('content-type')?.split(';', 1)[0]!.trim().toLowerCase();
  }

  /** Aborted when the client goes away or the request times out. */
  get signal(): AbortSignal {
    return (this.#abortion ??= new AbortController()).signal;
  }

  /** @internal */
  abort(reason: unknown): void {
    (this.#abortion ??= new AbortController()).abort(reason);
  }

  header(name: string): string | undefined {
    const value = this.headers[name.toLowerCase()];
    return typeof value === 'string' ? value : Array.isArray(value) ? value.join(', ') : undefined;
  }

  /** The whole body, up to the limit on body size. It can be asked for again, unless it is multipart. */
  bytes(): Promise<Buffer> {
    return (this.#bytes ??= readBody(this));
  }

  async text(): Promise<string> {
    return new TextDecoder().decode(await this.bytes());
  }
}
