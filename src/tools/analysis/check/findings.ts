import {
  formatLocation,
  messageOf,
  MillraceError,
  type ErrorSubject,
  type SourceLocation,
} from '../../../base/errors/index.ts';
import { checkError } from './errors.ts';

export type Severity = 'error' | 'warning';

export interface Finding extends SourceLocation {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly hint: string | undefined;
  readonly excerpt: string | undefined;
  readonly subject: ErrorSubject | undefined;
}

/** The problems of an application, each once. */
export class Findings {
  readonly #found = new Map<string, Finding>();

  add(severity: Severity, problem: MillraceError): void {
    const { code, reason: message, file, line, column, hint, excerpt, subject } = problem;
    const key = JSON.stringify([file, line, column, message]);
    if (!this.#found.has(key))
      this.#found.set(key, { severity, code, message, file, line, column, hint, excerpt, subject });
  }

  /** Whether a schema has refused the setting at this place. */
  hasInvalidSettingAt(place: SourceLocation): boolean {
    return this.#errors.some(
      (error) => error.code === 'CONFIGURATION_SETTING_INVALID' && lineOf(error) === lineOf(place),
    );
  }

  get hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  /** By file and line. */
  get all(): Finding[] {
    return [...this.#found.values()].sort(
      (a, b) =>
        (a.file ?? '').localeCompare(b.file ?? '', 'en') ||
        (a.line ?? 0) - (b.line ?? 0) ||
        (a.column ?? 0) - (b.column ?? 0),
    );
  }

  get #errors(): Finding[] {
    return [...this.#found.values()].filter(({ severity }) => severity === 'error');
  }
}

export function asProblem(error: unknown): MillraceError {
  if (error instanceof MillraceError) return error;
  const file = error instanceof Error && 'path' in error ? String(error.path) : undefined;
  return checkError('CHECK_FAILED', messageOf(error), { file, cause: error });
}

export function lineOf({ file, line }: SourceLocation): string {
  return formatLocation({ file, line });
}
