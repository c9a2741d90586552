import { join } from 'node:path';
import { service, type Kernel } from '../core/kernel/index.ts';
import { setting, settingOrigin } from '../core/configuration/index.ts';
import { BodyParser } from './bodies/body-parser.ts';
import { HttpSettings } from './http-settings.ts';
import { HealthMiddleware, type HealthSettings } from './middleware/health-middleware.ts';
import { createMiddleware, middlewareEntries } from './middleware/middleware-list.ts';
import type { Middleware } from './middleware/middleware.ts';
import { TrustedHostsMiddleware } from './middleware/trusted-hosts-middleware.ts';
import { TrustedProxiesMiddleware, type ProxyHeaders } from './middleware/trusted-proxies-middleware.ts';
import { addressTest } from './protection/address-ranges.ts';
import type { Developers } from './protection/developer-access.ts';
import { SecurityHeaders } from './protection/security-headers.ts';
import { Readiness } from './server/readiness.ts';

export const httpSettings = service(
  (kernel) =>
    new HttpSettings(
      (path) => setting(kernel, `Neos.Flow.http.${path}`),
      (path) => settingOrigin(kernel, `Neos.Flow.http.${path}`),
    ),
);

export interface NamedMiddleware {
  readonly objectName: string;
  readonly middleware: Middleware;
}

/** The configured chain, in order. */
export const middlewareChain = service((kernel): NamedMiddleware[] =>
  middlewareEntries(kernel).map((entry) => ({
    objectName: entry.objectName,
    middleware: createMiddleware(kernel, entry),
  })),
);

export const readiness = service(() => new Readiness());

export const bodyParser = service((kernel) => new BodyParser(join(kernel.temporaryPath, 'Uploads')));

export const securityHeaders = service(
  (kernel) =>
    new SecurityHeaders({
      read: (path) => setting(kernel, `Neos.Flow.http.securityHeaders.${path}`),
      invalid: (path, expected) => httpSettings(kernel).invalid(`securityHeaders.${path}`, expected),
    }),
);

export const developers = service((kernel): Developers => ({
  hosts: httpSettings(kernel).list('trustedHosts'),
  addresses: addressRanges(kernel, 'developerAddresses'),
}));

function addressRanges(kernel: Kernel, path: string): string[] {
  const ranges = httpSettings(kernel).list(path);
  try {
    if (ranges.length > 0) addressTest(ranges);
  } catch {
    throw httpSettings(kernel).invalid(path, 'IP addresses and CIDR ranges, or "*"');
  }
  return ranges;
}

export function healthMiddleware(kernel: Kernel): HealthMiddleware {
  return new HealthMiddleware(setting<HealthSettings | null>(kernel, 'Neos.Flow.http.health'), readiness(kernel));
}

export function trustedProxiesMiddleware(kernel: Kernel): TrustedProxiesMiddleware {
  const headers = setting<ProxyHeaders | null>(kernel, 'Neos.Flow.http.trustedProxies.headers') ?? {};
  const proxies = addressRanges(kernel, 'trustedProxies.proxies');
  return new TrustedProxiesMiddleware(proxies.length > 0 ? addressTest(proxies) : undefined, headers);
}

export function trustedHostsMiddleware(kernel: Kernel): TrustedHostsMiddleware {
  return new TrustedHostsMiddleware(httpSettings(kernel).list('trustedHosts'), httpSettings(kernel).baseUri);
}
