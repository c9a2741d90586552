import { createRequire } from 'node:module';
import type { pino } from 'pino';
import { messageOf } from '../../base/errors/index.ts';
import type { Redactor } from './redactor.ts';
import { SEVERITIES, type Severity } from './severity.ts';

/** Takes the entries of `threshold` and worse, each as one line of JSON. */
export interface LogDestination {
  readonly threshold: Severity;
  write(line: string): void;
}

type Writer = Record<Severity, (fields: object, message: string) => void>;

const rankOf = (severity: Severity): number => SEVERITIES.indexOf(severity);

/** Writes structured entries. No method throws, and an entry that no destination wants costs one comparison. */
export class Logger {
  readonly #name: string;
  readonly #destinations: readonly LogDestination[];
  readonly #redactor: Redactor;
  readonly #lowestRank: number;
  readonly #requestId: () => string | undefined;
  #writer: Writer | undefined;

  /** @internal */
  constructor(
    name: string,
    destinations: readonly LogDestination[],
    redactor: Redactor,
    requestId: () => string | undefined,
  ) {
    this.#requestId = requestId;
    this.#name = name;
    this.#destinations = destinations;
    this.#redactor = redactor;
    this.#lowestRank = Math.max(-1, ...destinations.map(({ threshold }) => rankOf(threshold)));
  }

  debug(message: string, data?: object): void {
    this.log('debug', message, data);
  }

  info(message: string, data?: object): void {
    this.log('info', message, data);
  }

  notice(message: string, data?: object): void {
    this.log('notice', message, data);
  }

  warning(message: string, data?: object): void {
    this.log('warning', message, data);
  }

  error(message: string, data?: object): void {
    this.log('error', message, data);
  }

  critical(message: string, data?: object): void {
    this.log('critical', message, data);
  }

  alert(message: string, data?: object): void {
    this.log('alert', message, data);
  }

  emergency(message: string, data?: object): void {
    this.log('emergency', message, data);
  }

  log(severity: Severity, message: string, data?: object): void {
    if (rankOf(severity) > this.#lowestRank) return;
    try {
      const fields = { requestId: this.#requestId(), data: data && this.#clean(data) };
      (this.#writer ??= this.#createWriter())[severity](fields, this.#redactor.text(String(message)));
    } catch (error) {
      process.emitWarning(`A log entry was lost: ${messageOf(error)}`);
    }
  }

  #clean(data: object): unknown {
    try {
      return this.#redactor.data(data instanceof Error ? { error: data } : data);
    } catch {
      return '[unreadable]';
    }
  }

  #createWriter(): Writer {
    const createPino = createRequire(import.meta.url)('pino') as typeof pino;
    const levelOf = (severity: Severity): number => 80 - 10 * rankOf(severity);
    const levels = Object.fromEntries(SEVERITIES.map((severity) => [severity, levelOf(severity)]));
    const streams = this.#destinations.map((stream) => ({ stream, level: levelOf(stream.threshold) }));
    const options = {
      name: this.#name,
      level: 'debug',
      customLevels: levels as Record<Severity, number>,
      useOnlyCustomLevels: true,
      messageKey: 'message',
      timestamp: createPino.stdTimeFunctions.isoTime,
      formatters: { level: (level: string) => ({ level }) },
    };
    return createPino(options, createPino.multistream(streams as never, { levels }));
  }
}
