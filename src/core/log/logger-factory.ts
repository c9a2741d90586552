import { didYouMean, type Attempt, type SourceLocation } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import type { PartClasses } from '../kernel/index.ts';
import { builtInPart, CustomBackend, findPart, type PartKind } from '../configuration/index.ts';
import { writeToConsole } from './console-backend.ts';
import { CustomDestination } from './custom-destination.ts';
import { logError } from './errors.ts';
import { LogFile } from './file-backend.ts';
import type { LogBackend, LogBackendContext } from './log-backend.ts';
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
  /** Asked only for a backend of a package, and not before the classes are loaded. */
  readonly partClasses: () => PartClasses;
  readonly originOf?: (path: readonly string[]) => SourceLocation | undefined;
  readonly attempt?: Attempt;
}

const LOG_BACKEND: PartKind<'file' | 'console' | 'nowhere'> = {
  noun: 'log backend',
  error: (reason, details) => logError('LOG_CONFIGURATION', reason, details),
  builtIn: {
    FileBackend: 'file',
    JsonFileBackend: 'file',
    ConsoleBackend: 'console',
    AnsiConsoleBackend: 'console',
    NullBackend: 'nowhere',
  },
  methods: ['write'],
};

const toStandardError = (line: string): void => writeToConsole('stderr', line);

/** The configured loggers by name, such as `systemLogger` and `securityLogger`. */
export class LoggerFactory {
  /** @internal */
  readonly customDestinations: CustomDestination[] = [];
  readonly #loggers = new Map<string, Logger>();

  /** @internal */
  constructor(options: LoggerFactoryOptions) {
    const { attempt = (step) => step() } = options;
    const redactor = new Redactor(options.secretNames);
    for (const [name, backends] of Object.entries(options.loggers)) {
      const destinations = Object.entries(backends ?? {}).flatMap(([key, backend]) =>
        backend ? (attempt(() => createDestination(backend, [name, key], options)) ?? []) : [],
      );
      this.customDestinations.push(...destinations.filter((each) => each instanceof CustomDestination));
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
  path: readonly [loggerName: string, key: string],
  { resolvePath, originOf, partClasses }: LoggerFactoryOptions,
): LogDestination | undefined {
  const invalid = (keys: string[], problem: string, hint: string): Error =>
    logError('LOG_CONFIGURATION', `The log backend "${path.join('.')}" ${problem}.`, {
      ...originOf?.([...path, ...keys]),
      hint,
    });
  const name = backend.class ?? 'FileBackend';
  const kind = builtInPart(LOG_BACKEND, String(name));
  const options = backend.options ?? {};
  const threshold = parseSeverity(options.severityThreshold ?? 'info');
  if (!threshold) {
    const problem = `has the unknown severity "${String(options.severityThreshold)}"`;
    throw invalid(['options', 'severityThreshold'], problem, `Use one of ${SEVERITIES.join(', ')}.`);
  }
  if (kind === undefined) {
    const value: LogBackendContext = { loggerName: path[0], options };
    const reference = {
      name,
      label: `The log backend "${path.join('.')}"`,
      origin: originOf?.([...path, 'class']),
      context: { typeName: 'Millrace\\LogBackendContext', value },
    };
    const findBackend = (): CustomBackend<LogBackend> =>
      new CustomBackend(findPart(partClasses(), LOG_BACKEND, reference));
    return new CustomDestination({ threshold, name: path.join('.'), findBackend, fallback: toStandardError });
  }
  if (kind === 'nowhere') return undefined;
  const streamName = (options.streamName ?? options.logFileURL)?.replace('php://', '').toLowerCase();
  if (kind === 'console' || streamName === 'stdout' || streamName === 'stderr') {
    return { threshold, write: (line) => writeToConsole(streamName === 'stderr' ? 'stderr' : 'stdout', line) };
  }
  if (!options.logFileURL) throw invalid([], 'names no file', 'Set options.logFileURL.');
  const file = new LogFile({
    path: resolvePath(options.logFileURL.replace(/^file:\/\//, '')),
    maximumSize: options.maximumLogFileSize ?? 0,
    filesToKeep: options.logFilesToKeep ?? 0,
    fallback: toStandardError,
  });
  return { threshold, write: (line) => file.write(line) };
}
