import type { SourceLocation } from '../../base/errors/index.ts';
import { sortByPosition, type Dictionary } from '../../base/values/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import { setting, settingOrigin } from '../../core/configuration/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { httpError } from '../errors.ts';
import type { Middleware } from './middleware.ts';

export interface MiddlewareEntry {
  readonly name: string;
  readonly objectName: string;
  readonly origin: SourceLocation | undefined;
}

const MIDDLEWARES = ['Neos', 'Flow', 'http', 'middlewares'];

/** Flow has a middleware of this name, to which the positions of others may refer. */
const POWERED_BY_HEADER: { position: string; middleware?: unknown } = { position: 'after routing 2000' };

/** The configured middleware, in order. It creates none of them, and throws for an entry that names no object. */
export function middlewareEntries(kernel: Kernel): MiddlewareEntry[] {
  const originOf = (name: string): SourceLocation | undefined => settingOrigin(kernel, [...MIDDLEWARES, name]);
  const configured = setting<Dictionary<{ middleware?: unknown } | null>>(kernel, MIDDLEWARES);
  return sortByPosition({ poweredByHeader: POWERED_BY_HEADER, ...configured }, { originOf })
    .filter(([, entry]) => entry !== POWERED_BY_HEADER)
    .flatMap(([name, { middleware }]) => kernel.attempt(() => entryOf(kernel, name, middleware, originOf(name))) ?? []);
}

function entryOf(
  kernel: Kernel,
  name: string,
  objectName: unknown,
  origin: SourceLocation | undefined,
): MiddlewareEntry {
  if (typeof objectName === 'string' && objectManager(kernel).has(objectName)) return { name, objectName, origin };
  throw httpError('HTTP_MIDDLEWARE_INVALID', `The middleware "${name}" names no class: ${String(objectName)}.`, {
    ...origin,
    hint: 'Give its object name under "middleware", such as Acme\\Blog\\Http\\CorsMiddleware.',
  });
}

export function createMiddleware(kernel: Kernel, { name, objectName, origin }: MiddlewareEntry): Middleware {
  const middleware = objectManager(kernel).get<Partial<Middleware>>(objectName);
  if (typeof middleware.process === 'function') return middleware as Middleware;
  const reason = `The middleware "${name}", ${objectName}, has no method process(request, next).`;
  throw httpError('HTTP_MIDDLEWARE_INVALID', reason, origin);
}
