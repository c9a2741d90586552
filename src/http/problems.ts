import { contained, problemsIn, type Problem } from '../base/errors/index.ts';
import type { Kernel } from '../core/kernel/index.ts';
import type { FoundPart } from '../core/configuration/index.ts';
import { DEFAULT_LIMITS } from './bodies/limits.ts';
import { middlewareEntries } from './middleware/middleware-list.ts';
import { developers, httpSettings, securityHeaders } from './services.ts';

const DURATIONS = ['headersTimeout', 'requestTimeout', 'keepAliveTimeout', 'shutdownTimeout'].map(
  (name) => `server.${name}`,
);

export function httpProblems(kernel: Kernel): Problem[] {
  const entries = middlewareEntries(kernel);
  const settings = httpSettings(kernel);
  const readers = [
    ...Object.keys(DEFAULT_LIMITS).map((name) => () => settings.size(`limits.${name}`)),
    ...['timeout', ...DURATIONS].map((path) => () => settings.duration(path)),
    () => securityHeaders(kernel),
    () => developers(kernel),
    ...builtInFactories(kernel, entries),
    () => kernel.contribution('errorRenderer'),
  ];
  // With one of these the server refuses to start, and commands still run.
  return readers.flatMap(problemsIn).map(contained);
}

/** The framework's middleware checks its settings when it is made. The application's own might connect somewhere. */
function builtInFactories(kernel: Kernel, entries: readonly FoundPart[]): (() => unknown)[] {
  const inUse = new Set(entries.map(({ objectName }) => objectName));
  const factories = kernel.modules.flatMap(({ middleware = {} }) => Object.entries(middleware));
  return factories
    .filter(([name]) => inUse.has(`Millrace\\${name}`))
    .map(
      ([, create]) =>
        () =>
          create(kernel),
    );
}
