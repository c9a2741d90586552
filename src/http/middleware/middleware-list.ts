import type { SourceLocation } from '../../base/errors/index.ts';
import { sortByPosition, type Dictionary } from '../../base/values/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import {
  findPart,
  partClasses,
  setting,
  settingOrigin,
  settingReference,
  type FoundPart,
  type PartKind,
} from '../../core/configuration/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { httpError } from '../errors.ts';
import type { Middleware } from './middleware.ts';

const MIDDLEWARES = ['Neos', 'Flow', 'http', 'middlewares'];

const MIDDLEWARE: PartKind = {
  noun: 'middleware',
  methods: ['process'],
  error: (reason, details) => httpError('HTTP_MIDDLEWARE_INVALID', reason, details),
};

/** Flow has a middleware of this name, to which the positions of others may refer. */
const POWERED_BY_HEADER: { position: string; middleware?: unknown } = { position: 'after routing 2000' };

/** The configured middleware, in order. It creates none of them, and throws for an entry that names no middleware. */
export function middlewareEntries(kernel: Kernel): FoundPart[] {
  const originOf = (name: string): SourceLocation | undefined => settingOrigin(kernel, [...MIDDLEWARES, name]);
  const configured = setting<Dictionary<{ middleware?: unknown } | null>>(kernel, MIDDLEWARES);
  return sortByPosition({ poweredByHeader: POWERED_BY_HEADER, ...configured }, { originOf })
    .filter(([, entry]) => entry !== POWERED_BY_HEADER)
    .map(([name]) => settingReference(kernel, [...MIDDLEWARES, name, 'middleware']))
    .flatMap((reference) => kernel.attempt(() => findPart(partClasses(kernel), MIDDLEWARE, reference)) ?? []);
}

export function createMiddleware(kernel: Kernel, { objectName, verify }: FoundPart): Middleware {
  return verify(objectManager(kernel).get(objectName));
}
