import { contained, problemsIn, type Problem } from '../base/errors/index.ts';
import type { Kernel } from '../core/kernel/index.ts';
import { mayHaveMethod, reflection } from '../core/reflection/index.ts';
import { objectManager } from '../core/objects/index.ts';
import { DEFAULT_LIMITS } from './bodies/limits.ts';
import { lacksProcess, middlewareEntries, type MiddlewareEntry } from './middleware/middleware-list.ts';
import { httpSettings } from './services.ts';

const DURATIONS = ['headersTimeout', 'requestTimeout', 'keepAliveTimeout', 'shutdownTimeout'].map((name) => `server.${name}`);

export function httpProblems(kernel: Kernel): Problem[] {
  const entries = middlewareEntries(kernel);
  const settings = httpSettings(kernel);
  const readers = [
    ...Object.keys(DEFAULT_LIMITS).map((name) => () => settings.size(`limits.${name}`)),
    ...['timeout', ...DURATIONS].map((path) => () => settings.duration(path)),
    ...builtInFactories(kernel, entries),
    () => kernel.contribution('errorRenderer'),
  ];
  // With a wrong setting the server refuses to start, and commands still run.
  return [...entries.flatMap((entry) => classProblems(kernel, entry)), ...readers.flatMap(problemsIn).map(contained)];
}

/** The application's own middleware is not created, since it might connect somewhere. */
function classProblems(kernel: Kernel, entry: MiddlewareEntry): Problem[] {
  const type = objectManager(kernel).classOf(entry.objectName);
  return type && !mayHaveMethod(reflection(kernel), type, 'process') ? [lacksProcess(entry)] : [];
}

/** The framework's middleware checks its settings when it is made. */
function builtInFactories(kernel: Kernel, entries: readonly MiddlewareEntry[]): (() => unknown)[] {
  const inUse = new Set(entries.map(({ objectName }) => canonicalObjectName(objectName)));
  const factories = kernel.modules.flatMap(({ middleware = {} }) => Object.entries(middleware));
  return factories.filter(([name]) => inUse.has(`Millrace\\${name}`)).map(([, create]) => () => create(kernel));
}
