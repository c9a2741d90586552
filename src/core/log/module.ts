import type { Module } from '../kernel/index.ts';
import { LoggerFactory } from './logger-factory.ts';
import { Logger } from './logger.ts';
import { logger, loggerFactory, warnAtBoot } from './services.ts';

export const logModule: Module = {
  name: 'log',
  needs: ['configuration'],
  objects: {
    Logger: { type: Logger, create: logger },
    LoggerFactory: { type: LoggerFactory, create: loggerFactory },
    PsrLoggerFactory: { create: loggerFactory },
  },
  problemLogger: (kernel) => (problem) => warnAtBoot(kernel, problem),
  prepare(kernel) {
    loggerFactory(kernel);
  },
};
