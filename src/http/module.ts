import type { Dictionary } from '../base/values/index.ts';
import type { Module } from '../core/kernel/index.ts';
import { ParseBodyMiddleware } from './middleware/parse-body-middleware.ts';
import { StandardsComplianceMiddleware } from './middleware/standards-compliance-middleware.ts';
import { httpProblems } from './problems.ts';
import { Readiness } from './server/readiness.ts';
import type { ProcessorOptions } from './server/request-processor.ts';
import {
  bodyParser,
  healthMiddleware,
  readiness,
  trustedHostsMiddleware,
  trustedProxiesMiddleware,
} from './services.ts';

declare module '../core/kernel/index.ts' {
  interface Contributions {
    /** By the name under which the readiness endpoint reports them. A check fails by throwing, or by giving false. */
    readinessChecks: Readonly<Dictionary<() => unknown>>;
    /** Files and folders whose disks must not be full for the application to be ready. */
    writtenPaths: readonly string[];
    errorRenderer: ProcessorOptions['renderError'];
  }
}

export const httpModule: Module = {
  name: 'http',
  needs: ['objects'],
  objects: { Readiness: { type: Readiness, create: readiness } },
  middleware: {
    StandardsComplianceMiddleware: () => new StandardsComplianceMiddleware(),
    HealthMiddleware: healthMiddleware,
    TrustedProxiesMiddleware: trustedProxiesMiddleware,
    TrustedHostsMiddleware: trustedHostsMiddleware,
    ParseBodyMiddleware: (kernel) => new ParseBodyMiddleware(bodyParser(kernel)),
  },
  entryPointBases: () => ['Middleware'],
  singletonBases: () => ['Middleware'],
  problems: httpProblems,
};
