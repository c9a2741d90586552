import { didYouMean, type Attempt, type SourceLocation } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { writeToConsole } from './console-backend.ts';
import { logError } from './errors.ts';
import { LogFile } from './file-backend.ts';
import { Logger, type LogDestination } from './logger.ts';
import { Redactor } from './redactor.ts';
import { parseSeverity, SEVERITIES } from './severity.ts';

export interface LogBackendSettings {
  readonly class?: string;
  readonly options?: {
    readonly severityThreshold?: unknown;
    readonly logFileURL?: string;
    readonly maximumLogFileSize?: number;
    readonly logFilesToKeep?: number;
    readonly streamName?: string;
  } | null;
}

export interface LoggerFactoryOptions {
  /** The backends of each logger. */
  readonly loggers: Dictionary<Dictionary<LogBackendSettings | null> | null>;
  readonly secretNames: readonly string[];
  readonly resolvePath: (path: string) => string;
  readonly requestId: () => string | undefined;
  readonly originOf?: (path: readonly string[]) => SourceLocation | undefined;
  readonly attempt?: Attempt;
}

const BACKENDS = ['FileBackend', 'JsonFileBackend', 'ConsoleBackend', 'AnsiConsoleBackend', 'NullBackend'];

/** The configured loggers by name, such as `systemLogger` and `securityLogger`. */
export class LoggerFactory {
  readonly #loggers = new Map<string, Logger>();

  /** @internal */
  constructor(options: LoggerFactoryOptions) {
    const { attempt = (step) => step() } = options;
    const redactor = new Redactor(options.secretNames);
    for (const [name, backends] of Object.entries(options.loggers)) {
      const destinations = Object.entries(backends ?? {}).flatMap(([key, backend]) =>
        backend ? (attempt(() => createDestination(backend, [name, key], options)) ?? []) : [],
      );
      this.#loggers.set(name, new Logger(name, destinations, redactor, options.requestId));
    }
  }

  get(name: string): Logger {
    const logger = this.#loggers.get(name);
    if (logger) return logger;
    throw logError('LOG_UNKNOWN', `There is no logger "${name}".`, {
      hint: didYouMean(name, this.#loggers.keys()) ?? 'Configure it under Neos.Flow.log.psr3.',
    });
  }
}

function createDestination(
  backend: LogBackendSettings,
  path: readonly string[],
  { resolvePath, originOf }: LoggerFactoryOptions,
): LogDestination | undefined {
  const invalid = (keys: string[], problem: string, hint: string): Error =>
    logError('LOG_CONFIGURATION', `The log backend "${path.join('.')}" ${problem}.`, {
      ...originOf?.([...path, ...keys]),
      hint,
    });
  const className = backend.class ?? 'FileBackend';
  const kind = className.replace(/^\\?(?:Neos\\Flow\\Log\\Backend|Millrace)\\/, '');
  const options = backend.options ?? {};
  const threshold = parseSeverity(options.severityThreshold ?? 'info');
  if (!BACKENDS.includes(kind)) {
    throw invalid(['class'], `has the unknown class "${className}"`, `Use one of ${BACKENDS.join(', ')}.`);
  }
  if (!threshold) {
    const problem = `has the unknown severity "${String(options.severityThreshold)}"`;
    throw invalid(['options', 'severityThreshold'], problem, `Use one of ${SEVERITIES.join(', ')}.`);
  }
  if (kind === 'NullBackend') return undefined;
  const streamName = (options.streamName ?? options.logFileURL)?.replace('php://', '').toLowerCase();
  if (kind.endsWith('ConsoleBackend') || streamName === 'stdout' || streamName === 'stderr') {
    return { threshold, write: (line) => writeToConsole(streamName === 'stderr' ? 'stderr' : 'stdout', line) };
  }
  if (!options.logFileURL) throw invalid([], 'names no file', 'Set options.logFileURL.');
  const file = new LogFile({
    path: resolvePath(options.logFileURL.replace(/^file:\/\//, '')),
    maximumSize: options.maximumLogFileSize ?? 0,
    filesToKeep: options.logFilesToKeep ?? 0,
    fallback: (line) => writeToConsole('stderr', line),
  });
  return { threshold, write: (line) => file.write(line) };
}
