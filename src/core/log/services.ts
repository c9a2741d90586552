import { MillraceError, type Problem } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { currentExecution } from '../../base/execution/index.ts';
import { service, type Kernel } from '../kernel/index.ts';
import { pathResolver } from '../packages/index.ts';
import { partClasses, setting, settingOrigin } from '../configuration/index.ts';
import { LoggerFactory, type LoggerFactoryOptions } from './logger-factory.ts';

const LOGGERS = ['Neos', 'Flow', 'log', 'psr3', 'Neos\\Flow\\Log\\PsrLoggerFactory'];

export const loggerFactory = service((kernel) => {
  const redacted = setting<Dictionary<boolean | null> | null>(kernel, 'Neos.Flow.log.redact') ?? {};
  return new LoggerFactory({
    loggers: { systemLogger: null, securityLogger: null, ...setting<LoggerFactoryOptions['loggers']>(kernel, LOGGERS) },
    secretNames: Object.keys(redacted).filter((name) => redacted[name]),
    resolvePath: pathResolver(kernel),
    attempt: kernel.attempt,
    partClasses: () => partClasses(kernel),
    requestId: () => currentExecution()?.id,
    originOf: (path) => settingOrigin(kernel, [...LOGGERS, ...path]),
  });
});

/** A backend that has started closes before its dependencies. This is for the entries of one that never did. */
export function prepareLog(kernel: Kernel): void {
  for (const destination of loggerFactory(kernel).customDestinations) kernel.onShutdown(() => destination.close());
}

export function logBackendProblems(kernel: Kernel): Problem[] {
  return loggerFactory(kernel).customDestinations.flatMap((destination) => destination.problems());
}

export async function startLogBackends(kernel: Kernel): Promise<void> {
  for (const destination of loggerFactory(kernel).customDestinations) await destination.start();
}

export const logger = service((kernel) => loggerFactory(kernel).get('systemLogger'));

export const securityLogger = service((kernel) => loggerFactory(kernel).get('securityLogger'));

/** For a change that came too late to be written, whose caller nobody waits for. */
export function lateWriteReporter(kernel: Kernel): (error: MillraceError) => void {
  return (error) => logger(kernel).error(error.reason, { error });
}

/** What the boot has warned of. */
export const bootWarnings = service((): MillraceError[] => []);

/** Whoever starts the application sees it on the terminal, and whoever looks later finds it in the log. */
export function warnAtBoot(kernel: Kernel, warning: MillraceError): void {
  bootWarnings(kernel).push(warning);
  logger(kernel).warning(warning.message, { code: warning.code });
  if (!kernel.context.startsWith('Testing')) process.emitWarning(warning.message, { code: warning.code });
}
