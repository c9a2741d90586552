import type { Module } from '../kernel/index.ts';
import { LoggerFactory } from './logger-factory.ts';
import { Logger } from './logger.ts';
import { logBackendProblems, logger, loggerFactory, prepareLog, startLogBackends, warnAtBoot } from './services.ts';

export const logModule: Module = {
  name: 'log',
  needs: ['configuration'],
  objects: {
    Logger: { type: Logger, create: logger },
    LoggerFactory: { type: LoggerFactory, create: loggerFactory },
    PsrLoggerFactory: { create: loggerFactory },
  },
  problemLogger: (kernel) => (problem) => warnAtBoot(kernel, problem),
  backendStarter: (kernel) => () => startLogBackends(kernel),
  prepare: prepareLog,
  problems: logBackendProblems,
};
