import { isPlainObject } from '../../base/values/index.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import type { HttpResponse } from '../messages/http-response.ts';
import type { ResponseFinisher } from '../middleware/middleware.ts';

/** The headers, by the names of their settings. */
export const SIMPLE_HEADERS = {
  frameOptions: 'x-frame-options',
  contentTypeOptions: 'x-content-type-options',
  referrerPolicy: 'referrer-policy',
  strictTransportSecurity: 'strict-transport-security',
} as const;

const POLICY = 'contentSecurityPolicy';
const NONCE = '{nonce}';
const HEADER_TEXT = /^[\x20-\x7e]*$/;
const SOURCES = /^[^;,]*$/;
const BARE_KEYWORD = /(?:^| )(?:self|none|unsafe-[a-z]+|strict-dynamic)(?: |$)/;

/** The values under `Neos.Flow.http.securityHeaders`. */
export interface HeaderSettings {
  read(path: string): unknown;
  invalid(path: string, expected: string): Error;
}

/** Gives each response the configured headers that it does not have. */
export class SecurityHeaders implements ResponseFinisher {
  readonly #headers: readonly (readonly [name: string, value: string])[];
  readonly #policyHeader: string;
  /** The nonce goes between these. */
  readonly #policyParts: readonly string[];

  constructor(settings: HeaderSettings) {
    this.#headers = Object.entries(SIMPLE_HEADERS).flatMap(([path, name]) => {
      const value = textAt(settings, path);
      return value ? [[name, value] as const] : [];
    });
    this.#policyHeader = `content-security-policy${settings.read(`${POLICY}.reportOnly`) ? '-report-only' : ''}`;
    const policy = settings.read(`${POLICY}.enabled`) ? policyOf(settings) : '';
    this.#policyParts = policy === '' ? [] : policy.split(NONCE);
  }

  get hasPolicy(): boolean {
    return this.#policyParts.length > 0;
  }

  get isEmpty(): boolean {
    return this.#headers.length === 0 && !this.hasPolicy;
  }

  finishResponse({ headers, status }: HttpResponse, request: HttpRequest): void {
    for (const [name, value] of this.#headers) {
      if (name !== SIMPLE_HEADERS.strictTransportSecurity || request.isSecure) headers[name] ??= value;
    }
    // The headers of a 304 replace those of the cached page, whose scripts have the earlier nonce.
    if (!this.hasPolicy || status === 304) return;
    // A browser's own viewer counts as an object of the PDF, and `object-src` would keep it out.
    if (headers['content-type'] === 'application/pdf') return;
    headers[this.#policyHeader] ??= this.#policyParts.join(`'nonce-${request.cspNonce}'`);
  }
}

function textAt(settings: HeaderSettings, path: string): string | undefined {
  const value = settings.read(path);
  if (value == null || value === false) return undefined;
  const words: unknown[] = [value].flat();
  if (words.every((word) => typeof word === 'string' && HEADER_TEXT.test(word))) return words.join(' ').trim();
  throw settings.invalid(path, 'one line of ASCII text');
}

function policyOf(settings: HeaderSettings): string {
  const directives = settings.read(`${POLICY}.directives`);
  const lines = Object.keys(isPlainObject(directives) ? directives : {}).flatMap((name) => {
    if (!/^[a-z][a-z-]*$/.test(name)) throw settings.invalid(`${POLICY}.directives`, 'a map of names like script-src');
    const path = `${POLICY}.directives.${name}`;
    const sources = settings.read(path) === true ? '' : textAt(settings, path);
    if (sources === undefined) return [];
    if (!SOURCES.test(sources)) throw settings.invalid(path, 'sources with spaces between them');
    // YAML takes one pair of quotes for itself, and a browser would read what is left as the name of a host.
    if (BARE_KEYWORD.test(sources)) throw settings.invalid(path, `written with its keywords in quotes, as in "'self'"`);
    return `${name} ${sources}`.trim();
  });
  return lines.join('; ');
}
