import { join } from 'node:path';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { logger } from '../../core/log/index.ts';
import { chainMiddlewares, finishersAmong } from '../middleware/middleware.ts';
import { httpSettings, middlewareChain, readiness, securityHeaders } from '../services.ts';
import { haveFreeSpace } from './disk-space.ts';
import { HttpServer } from './http-server.ts';
import { RequestProcessor } from './request-processor.ts';

export const httpServer = service((kernel) => {
  const settings = httpSettings(kernel);
  const timeout = settings.duration('timeout');
  const report = (error: unknown): void => logger(kernel).error('A response could not be completed', { error });
  const middlewares = middlewareChain(kernel).map(({ middleware }) => middleware);
  const headers = securityHeaders(kernel);
  const processor = new RequestProcessor({
    handle: chainMiddlewares(middlewares),
    finishers: [...finishersAmong(middlewares), ...(headers.isEmpty ? [] : [headers])],
    renderError: kernel.contribution('errorRenderer'),
    report,
    timeout,
    owner: kernel,
  });
  const server = new HttpServer(processor, {
    limits: settings.limits,
    timeout,
    headersTimeout: settings.duration('server.headersTimeout'),
    requestTimeout: settings.duration('server.requestTimeout'),
    keepAliveTimeout: settings.duration('server.keepAliveTimeout'),
    shutdownTimeout: settings.duration('server.shutdownTimeout'),
    report,
  });
  readiness(kernel).addCheck('server', () => !server.isClosing);
  for (const checks of kernel.contributions('readinessChecks')) {
    for (const [name, check] of Object.entries(checks)) readiness(kernel).addCheck(name, check);
  }
  readiness(kernel).addQuietCheck('disk', diskCheck(kernel));
  kernel.onShutdown(() => server.close());
  return server;
});

function diskCheck(kernel: Kernel): () => Promise<boolean> {
  const own = [kernel.temporaryPath, ...['Persistent', 'Logs'].map((name) => join(kernel.dataPath, name))];
  return () => {
    const paths = [...own, ...kernel.contributions('writtenPaths').flat()];
    return haveFreeSpace(paths, httpSettings(kernel).size('health.minimumFreeSpace'));
  };
}
