import { HttpServer } from './http-server.ts';
import { chainMiddlewares } from '../middleware/middleware.ts';
import { RequestProcessor } from './request-processor.ts';
import { service, type Kernel } from '../../core/kernel/kernel.ts';
import { cacheManager } from '../../data/cache/services.ts';
import { setting } from '../../core/configuration/services.ts';
import { errorPages } from '../../web/mvc/error-pages/services.ts';
import { httpSettings, readiness } from '../services.ts';
import { logger } from '../../core/log/services.ts';
import { createMiddleware, middlewareEntries } from '../middleware/middleware-list.ts';
import { reflection } from '../../core/objects/services.ts';
import { database } from '../../data/persistence/services.ts';

export const httpServer = service((kernel) => {
  const settings = httpSettings(kernel);
  const timeout = settings.duration('timeout');
  const pages = errorPages(kernel);
  const report = (error: unknown): void => logger(kernel).error('A response could not be completed', { error });
  const processor = new RequestProcessor({
    handle: chainMiddlewares(middlewareEntries(kernel).map((entry) => createMiddleware(kernel, entry))),
    renderError: (error, request) => pages.respond(error, request),
    report,
    timeout,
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
  // An application that has neither entities nor a database server must not get a SQLite file from a health check.
  if (database(kernel).engine !== 'sqlite' || reflection(kernel).classesAnnotatedWith('entity').length > 0) {
    readiness(kernel).addCheck('database', () => database(kernel).query('SELECT 1'));
  }
  if (setting(kernel, 'Neos.Flow.http.health.enabled')) addCacheChecks(kernel);
  kernel.onShutdown(() => server.close());
  return server;
});

function addCacheChecks(kernel: Kernel): void {
  const caches = cacheManager(kernel);
  const remote = caches.list().filter(({ sharing }) => sharing === 'network');
  if (remote.length === 0) return;
  readiness(kernel).addCheck('caches', () =>
    Promise.all(remote.map(async ({ name }) => caches.getCache(name).has('readiness'))),
  );
}
