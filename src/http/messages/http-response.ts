import { serialize as serializeCookie } from 'cookie';
import { messageOf } from '../../base/errors/index.ts';
import { boundedMemo, type Dictionary } from '../../base/values/index.ts';
import { wellFormed } from '../../base/text/index.ts';
import { httpError } from '../errors.ts';

/** Node.js streams, web streams and asynchronous generators are all sent as they come. */
export type ResponseBody = string | Uint8Array | AsyncIterable<string | Uint8Array> | undefined;

export interface HttpResponseOptions {
  readonly status?: number;
  readonly headers?: Readonly<Dictionary<string | number | readonly string[]>>;
}

export interface CookieOptions {
  /** Defaults to `/`. */
  readonly path?: string | undefined;
  readonly domain?: string | undefined;
  /** In seconds. */
  readonly maxAge?: number | undefined;
  readonly expires?: Date | undefined;
  /** Defaults to true. */
  readonly httpOnly?: boolean | undefined;
  readonly secure?: boolean | undefined;
  /** Defaults to `lax`. */
  readonly sameSite?: 'lax' | 'strict' | 'none' | false | undefined;
}

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;
const NOT_IN_URI = /[^\x21-\x7e]+/g;
const NOT_ASCII = /[\x80-\uffff]+/g;
const NOT_LATIN_1 = /[\u0100-\uffff]/;

/** Null for a name that HTTP forbids. A key that is lowered anew each time is slow to store under. */
const keyOfHeader = boundedMemo(200, (name) => (HEADER_NAME.test(name) ? name.toLowerCase() : null));

/** A response, whichever server sends it. Middleware changes it in place. */
export class HttpResponse {
  status: number;
  /** By name in lower case. Change them through `setHeader`, which checks them. */
  readonly headers: Dictionary<string | string[]> = {};

  constructor(
    public body?: ResponseBody,
    options?: HttpResponseOptions,
  ) {
    this.status = options?.status ?? 200;
    if (options?.headers) for (const [name, value] of Object.entries(options.headers)) this.setHeader(name, value);
  }

  static json(data: unknown, options?: HttpResponseOptions): HttpResponse {
    const response = new HttpResponse(JSON.stringify(data), options);
    response.headers['content-type'] ??= 'application/json';
    return response;
  }

  static redirect(uri: string, status = 303): HttpResponse {
    const location = uri.replace(NOT_IN_URI, percentEncoded);
    return new HttpResponse(undefined, { status, headers: { location } });
  }

  header(name: string): string | undefined {
    const value = this.headers[name.toLowerCase()];
    return typeof value === 'string' ? value : Array.isArray(value) ? value.join(', ') : undefined;
  }

  /** A value is sent in Latin-1. In one that Latin-1 cannot hold, all but ASCII is percent-encoded as UTF-8. */
  setHeader(name: string, value: string | number | readonly string[]): this {
    const checked = typeof value === 'object' ? value.map(sendable) : sendable(value);
    const key = keyOfHeader(name);
    if (key === null || !HEADER_VALUE.test(String(checked))) {
      throw httpError('HTTP_HEADER_INVALID', `The header ${JSON.stringify(name)} has a character that HTTP forbids.`, {
        hint: 'Encode line breaks and other control characters, for example with encodeURIComponent().',
      });
    }
    this.headers[key] = checked;
    return this;
  }

  addHeader(name: string, value: string): this {
    const earlier = this.headers[name.toLowerCase()] ?? [];
    return this.setHeader(name, typeof earlier === 'string' ? [earlier, value] : [...earlier, value]);
  }

  removeHeader(name: string): this {
    delete this.headers[name.toLowerCase()];
    return this;
  }

  setCookie(name: string, value: string, options: CookieOptions = {}): this {
    const { path = '/', httpOnly = true, sameSite = 'lax' } = options;
    let cookie: string;
    try {
      cookie = serializeCookie(name, wellFormed(String(value)), { ...options, path, httpOnly, sameSite });
    } catch (cause) {
      throw httpError('HTTP_HEADER_INVALID', `The cookie "${name}" cannot be set: ${messageOf(cause)}`, { cause });
    }
    return this.addHeader('set-cookie', cookie);
  }

  /** The path and domain must be those with which the cookie was set. */
  deleteCookie(name: string, options: CookieOptions = {}): this {
    return this.setCookie(name, '', { ...options, maxAge: 0, expires: new Date(0) });
  }
}

function sendable(value: string | number): string {
  const text = String(value);
  return NOT_LATIN_1.test(text) ? text.replace(NOT_ASCII, percentEncoded) : text;
}

function percentEncoded(text: string): string {
  return encodeURIComponent(wellFormed(text));
}

export function isStreamed(body: unknown): body is AsyncIterable<string | Uint8Array> {
  return typeof body === 'object' && body !== null && Symbol.asyncIterator in body;
}
