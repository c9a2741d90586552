import type { Dictionary } from '../../base/values/plain-data.ts';
import { currentHttpRequest } from '../../http/messages/http-request.ts';
import { LoggerFactory, type LoggerFactoryOptions } from './logger-factory.ts';
import { Logger } from './logger.ts';
import { service, type Wiring } from '../kernel/kernel.ts';
import { setting, settingOrigin } from '../configuration/services.ts';
import { pathResolver } from '../../data/resources/path-services.ts';

const LOGGERS = ['Neos', 'Flow', 'log', 'psr3', 'Neos\\Flow\\Log\\PsrLoggerFactory'];

const loggerFactory = service((kernel) => {
  const redacted = setting<Dictionary<boolean | null> | null>(kernel, 'Neos.Flow.log.redact') ?? {};
  return new LoggerFactory({
    loggers: { systemLogger: null, securityLogger: null, ...setting<LoggerFactoryOptions['loggers']>(kernel, LOGGERS) },
    secretNames: Object.keys(redacted).filter((name) => redacted[name]),
    resolvePath: pathResolver(kernel),
    attempt: kernel.attempt,
    requestId: () => currentHttpRequest.get()?.id,
    originOf: (path) => settingOrigin(kernel, [...LOGGERS, ...path]),
  });
});

export const logger = service((kernel) => loggerFactory(kernel).get('systemLogger'));

export const securityLogger = service((kernel) => loggerFactory(kernel).get('securityLogger'));

export const logWiring: Wiring = {
  objects: {
    Logger: { type: Logger, create: logger },
    LoggerFactory: { type: LoggerFactory, create: loggerFactory },
    PsrLoggerFactory: { create: loggerFactory },
  },
  prepare(kernel) {
    loggerFactory(kernel);
  },
};
