import { createRequire } from 'node:module';
import { join } from 'node:path';
import type ProxyAddr from 'proxy-addr';
import { andThen } from '../base/async/maybe-promise.ts';
import { BodyParser } from './bodies/body-parser.ts';
import { HttpSettings } from './http-settings.ts';
import { HealthMiddleware, type HealthSettings } from './middleware/health-middleware.ts';
import { MethodOverrideMiddleware } from './middleware/method-override-middleware.ts';
import { ParseBodyMiddleware } from './middleware/parse-body-middleware.ts';
import { StandardsComplianceMiddleware } from './middleware/standards-compliance-middleware.ts';
import { TrustedHostsMiddleware } from './middleware/trusted-hosts-middleware.ts';
import { TrustedProxiesMiddleware, type ProxyHeaders } from './middleware/trusted-proxies-middleware.ts';
import { Readiness } from './server/readiness.ts';
import { service, type Kernel, type Wiring } from '../core/kernel/kernel.ts';
import { setting, settingOrigin } from '../core/configuration/services.ts';
import { middlewareEntries } from './middleware/middleware-list.ts';
import { router } from '../web/routing/services.ts';

export const httpSettings = service(
  (kernel) =>
    new HttpSettings(
      (path) => setting(kernel, `Neos.Flow.http.${path}`),
      (path) => settingOrigin(kernel, `Neos.Flow.http.${path}`),
    ),
);

export const readiness = service(() => new Readiness());

const bodyParser = service((kernel) => new BodyParser(join(kernel.temporaryPath, 'Uploads')));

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

function methodOverride(kernel: Kernel): MethodOverrideMiddleware {
  return new MethodOverrideMiddleware(bodyParser(kernel), (request) =>
    andThen(router(kernel).match(request), async (values) => {
      return values !== undefined || (await router(kernel).otherMethodsFor(request)).length > 0;
    }),
  );
}

export const httpWiring: Wiring = {
  objects: {
    Readiness: { type: Readiness, create: readiness },
    StandardsComplianceMiddleware: { create: () => new StandardsComplianceMiddleware() },
    HealthMiddleware: {
      create: (kernel) =>
        new HealthMiddleware(setting<HealthSettings | null>(kernel, 'Neos.Flow.http.health'), readiness(kernel)),
    },
    TrustedProxiesMiddleware: {
      create: (kernel) =>
        new TrustedProxiesMiddleware(
          proxyTest(kernel),
          setting<ProxyHeaders | null>(kernel, 'Neos.Flow.http.trustedProxies.headers') ?? {},
        ),
    },
    TrustedHostsMiddleware: {
      create: (kernel) =>
        new TrustedHostsMiddleware(httpSettings(kernel).list('trustedHosts'), httpSettings(kernel).baseUri),
    },
    MethodOverrideMiddleware: { create: methodOverride },
    ParseBodyMiddleware: { create: (kernel) => new ParseBodyMiddleware(bodyParser(kernel)) },
  },
  start(kernel) {
    middlewareEntries(kernel);
  },
};
