import type { Dictionary } from '../../base/values/index.ts';
import type { Severity } from './severity.ts';

/** What a line of a log file holds. Secrets are already taken out, and each backend gets a copy of its own. */
export interface LogEntry {
  readonly level: Severity;
  /** In ISO 8601, in UTC. */
  readonly time: string;
  readonly pid: number;
  readonly hostname: string;
  /** The logger's name, such as `systemLogger`. */
  readonly name: string;
  readonly requestId?: string;
  readonly message: string;
  readonly data?: unknown;
}

/** What the constructor of a log backend can ask for, beside its dependencies. */
export interface LogBackendContext {
  readonly loggerName: string;
  /** The `options` from the settings. */
  readonly options: Readonly<Dictionary>;
}

/**
 * Takes the entries of one logger that reach its `severityThreshold`.
 *
 * @example
 * export class ChatBackend implements LogBackend {
 *   constructor(private readonly context: LogBackendContext, private readonly chat: ChatClient) {}
 *
 *   write(entry: LogEntry): Promise<void> {
 *     return this.chat.post(String(this.context.options.channel), entry.message);
 *   }
 * }
 */
export interface LogBackend {
  /** The next entry comes once a returned promise has settled. If it fails, the entry goes to standard error. */
  write(entry: LogEntry): void | Promise<void>;
  /** Called at shutdown, after the last entry and while its dependencies still work. */
  close?(): void | Promise<void>;
}
