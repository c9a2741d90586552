export type { LogBackend, LogBackendContext, LogEntry } from './log-backend.ts';
export { LoggerFactory } from './logger-factory.ts';
export { Logger } from './logger.ts';
export { logModule } from './module.ts';
export { lateWriteReporter, logger, securityLogger, warnAtBoot } from './services.ts';
export type { Severity } from './severity.ts';
