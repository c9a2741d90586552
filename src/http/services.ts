import { createRequire } from 'node:module';
import { join } from 'node:path';
import type ProxyAddr from 'proxy-addr';
import { service, type Kernel } from '../core/kernel/index.ts';
import { setting, settingOrigin } from '../core/configuration/index.ts';
import { BodyParser } from './bodies/body-parser.ts';
import { HttpSettings } from './http-settings.ts';
import { HealthMiddleware, type HealthSettings } from './middleware/health-middleware.ts';
import { TrustedHostsMiddleware } from './middleware/trusted-hosts-middleware.ts';
import { TrustedProxiesMiddleware, type ProxyHeaders } from './middleware/trusted-proxies-middleware.ts';
import { Readiness } from './server/readiness.ts';

export const httpSettings = service(
  (kernel) =>
    new HttpSettings(
      (path) => setting(kernel, `Neos.Flow.http.${path}`),
      (path) => settingOrigin(kernel, `Neos.Flow.http.${path}`),
    ),
);

export const readiness = service(() => new Readiness());

export const bodyParser = service((kernel) => new BodyParser(join(kernel.temporaryPath, 'Uploads')));

function proxyTest(kernel: Kernel): ((address: string) => boolean) | undefined {
  const proxies = httpSettings(kernel).list('trustedProxies.proxies');
  if (proxies.length === 0) return undefined;
  if (proxies.includes('*')) return () => true;
  const { compile } = createRequire(import.meta.url)('proxy-addr') as typeof ProxyAddr;
  try {
    const isTrusted = compile(proxies);
    return (address) => isTrusted(address, 0);
  } catch {
    throw httpSettings(kernel).invalid('trustedProxies.proxies', 'IP addresses and CIDR ranges, or "*"');
  }
}

export function healthMiddleware(kernel: Kernel): HealthMiddleware {
  return new HealthMiddleware(setting<HealthSettings | null>(kernel, 'Neos.Flow.http.health'), readiness(kernel));
}

export function trustedProxiesMiddleware(kernel: Kernel): TrustedProxiesMiddleware {
  const headers = setting<ProxyHeaders | null>(kernel, 'Neos.Flow.http.trustedProxies.headers') ?? {};
  return new TrustedProxiesMiddleware(proxyTest(kernel), headers);
}

export function trustedHostsMiddleware(kernel: Kernel): TrustedHostsMiddleware {
  return new TrustedHostsMiddleware(httpSettings(kernel).list('trustedHosts'), httpSettings(kernel).baseUri);
}
