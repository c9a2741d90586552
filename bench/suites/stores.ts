// What sessions, public resources and logging cost a request that doesn't use them, and a session one that does.
import { bootKernel } from '../../src/application/boot.ts';
import { logger } from '../../src/core/log/services.ts';
import { objectManager } from '../../src/core/objects/services.ts';
import { session } from '../../src/web/session/services.ts';
import { andThen, type MaybePromise } from '../../src/base/async/maybe-promise.ts';
import { runInExecution } from '../../src/base/execution/execution.ts';
import { HttpRequest } from '../../src/http/messages/http-request.ts';
import { HttpResponse } from '../../src/http/messages/http-response.ts';
import { chainMiddlewares, type Middleware } from '../../src/http/middleware/middleware.ts';
import { createProject } from '../../test/support/project.ts';
import { measureRates, report } from '../measure.ts';

const kernel = await bootKernel({ rootPath: createProject(), context: 'Production' });
const stores = ['PublicResources', 'Session'].map((name) =>
  objectManager(kernel).get<Middleware>(`Millrace\\${name}Middleware`),
);

function requestFor(
  middlewares: Middleware[],
  action: () => unknown,
  cookie?: string,
): () => MaybePromise<HttpResponse> {
  const handle = chainMiddlewares([...middlewares, { process: () => andThen(action(), () => new HttpResponse()) }]);
  return () => runInExecution(() => handle(new HttpRequest({ uri: '/hello/x', headers: { cookie } })));
}

const write = (): void => session(kernel).set('key', 1);
const cookie = (await requestFor(stores, write)()).header('set-cookie')!.split(';')[0];
const rates = await measureRates({
  'empty chain': requestFor([], () => {}),
  'unused, with a session cookie': requestFor(stores, () => logger(kernel).debug('Below the threshold'), cookie),
  'reading a session in files': requestFor(stores, () => session(kernel).get('key'), cookie),
  'writing a session in files': requestFor(stores, write, cookie),
});
report('Requests a second', rates, 'empty chain');
await kernel.shutdown();
