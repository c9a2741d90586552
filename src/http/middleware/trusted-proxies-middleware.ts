import { isIP } from 'node:net';
import type { MaybePromise } from '../../base/async/index.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import type { HttpResponse } from '../messages/http-response.ts';
import type { Middleware, RequestHandler } from './middleware.ts';

type Fact = 'clientIp' | 'host' | 'port' | 'proto';

/** For each fact the headers that may carry it, separated by commas, or one header for all: `Forwarded`. */
export type ProxyHeaders = string | Readonly<Partial<Record<Fact, string | null>>>;

const FORWARDED_PARAMETERS: Partial<Record<Fact, string>> = { clientIp: 'for', host: 'host', proto: 'proto' };

/** Takes the client's address, scheme, host and port from the headers of a trusted proxy. */
export class TrustedProxiesMiddleware implements Middleware {
  /** @param isTrusted Undefined when no proxy is. */
  constructor(
    private readonly isTrusted: ((address: string) => boolean) | undefined,
    private readonly headers: ProxyHeaders,
  ) {}

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    if (this.isTrusted?.(request.clientAddress ?? '')) this.#apply(request, this.isTrusted);
    return next(request);
  }

  #apply(request: HttpRequest, isTrusted: (address: string) => boolean): void {
    // Each proxy appends to these lists, so whatever stands left of the last untrusted address is the client's claim.
    const addresses = this.#valuesOf(request, 'clientIp').map(withoutPort);
    const clientIndex = Math.max(
      0,
      addresses.findLastIndex((address) => !isTrusted(address)),
    );
    if (isIP(addresses[clientIndex] ?? '')) request.clientAddress = addresses[clientIndex];
    const hops = Math.max(1, addresses.length - clientIndex);
    const valueOf = (fact: Fact): string | undefined => {
      const values = this.#valuesOf(request, fact);
      return values[Math.max(0, values.length - hops)];
    };

    const scheme = valueOf('proto')?.toLowerCase();
    if (scheme === 'http' || scheme === 'https') request.scheme = scheme;
    request.host = valueOf('host') ?? request.host;
    const port = valueOf('port');
    if (port !== undefined && /^\d+$/.test(port)) request.host = `${request.hostname}:${port}`;
    // Without a reported port, the other scheme's is that of the hop behind the proxy.
    const isOfLastHop = port === undefined && scheme !== undefined && request.port === (request.isSecure ? 80 : 443);
    if (isOfLastHop || request.port === (request.isSecure ? 443 : 80)) request.host = request.hostname;
  }

  #valuesOf(request: HttpRequest, fact: Fact): string[] {
    const names = typeof this.headers === 'string' ? this.headers : this.headers[fact];
    for (const name of names?.split(',') ?? []) {
      const values = forwardedValues(request, name.trim(), fact);
      if (values.length > 0) return values;
    }
    return [];
  }
}

/** What one header says about a fact, with an entry for each proxy. */
export function forwardedValues(request: HttpRequest, header: string, fact: Fact): string[] {
  const entries = request.header(header)?.split(',') ?? [];
  const isForwarded = header.toLowerCase() === 'forwarded';
  return entries.map((entry) => (isForwarded ? parameterOf(entry, fact) : entry.trim())).filter(Boolean);
}

function parameterOf(entry: string, fact: Fact): string {
  const pairs = entry.split(';').map((pair) => pair.trim().split('='));
  return pairs.find(([name]) => name!.toLowerCase() === FORWARDED_PARAMETERS[fact])?.[1]?.replaceAll('"', '') ?? '';
}

export function withoutPort(address: string): string {
  return /^\[(.*)\](?::\d+)?$/.exec(address)?.[1] ?? /^([\d.]+):\d+$/.exec(address)?.[1] ?? address;
}
