export { Logger } from './logger.ts';
export { LoggerFactory } from './logger-factory.ts';
export type { Severity } from './severity.ts';
