import { HttpServer } from '../../http/http-server.ts';
import { chainMiddlewares } from '../../http/middleware.ts';
import { RequestProcessor } from '../../http/request-processor.ts';
import { service } from '../kernel.ts';
import { errorPages } from './error-pages.ts';
import { httpSettings, readiness } from './http.ts';
import { logger } from './log.ts';
import { createMiddleware, middlewareEntries } from './middlewares.ts';
import { reflection } from './objects.ts';
import { database } from './persistence.ts';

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
  if (reflection(kernel).classesAnnotatedWith('entity').length > 0) {
    readiness(kernel).addCheck('database', () => database(kernel).query('SELECT 1'));
  }
  kernel.onShutdown(() => server.close());
  return server;
});
