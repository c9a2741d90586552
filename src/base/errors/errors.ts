/** A place in a file. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

/** What an error is about, so that no tool has to read its message. */
export interface ErrorSubject {
  readonly kind:
    | 'action'
    | 'cache'
    | 'class'
    | 'constant'
    | 'file'
    | 'package'
    | 'pointcut'
    | 'privilegeTarget'
    | 'property'
    | 'role'
    | 'route'
    | 'setting'
    | 'viewHelper';
  /** As the application writes it: `Acme\Shop\Cart`, `Acme.Shop:Editor`, or a setting's path with dots. */
  readonly name: string;
  /** Whether the mistake is that it does not exist. */
  readonly isMissing?: boolean;
}

export function missing(kind: ErrorSubject['kind'], name: string): ErrorSubject {
  return { kind, name, isMissing: true };
}

export interface ErrorDetails extends SourceLocation {
  readonly subject?: ErrorSubject | undefined;
  /** What to do about it. */
  readonly hint?: string | undefined;
  /** The lines at fault, ready to print. */
  readonly excerpt?: string | undefined;
  /** The HTTP status. The message of a status below 500 is shown to the client, in Production too. */
  readonly status?: number | undefined;
  readonly cause?: unknown;
}

/** Every deliberate error of the framework. The message holds the cause, the place, the excerpt and the hint. */
export class MillraceError extends Error {
  override readonly name = 'MillraceError';
  /** A searchable code such as `FLUID_SYNTAX`. */
  readonly code: string;
  /** The message without place, excerpt and hint. */
  readonly reason: string;
  readonly status: number;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly excerpt: string | undefined;
  readonly hint: string | undefined;
  readonly subject: ErrorSubject | undefined;

  constructor(code: string, reason: string, details: ErrorDetails = {}) {
    const place = formatLocation(details);
    const parts = [reason, place && `  in ${place}`, details.excerpt, details.hint && `Hint: ${details.hint}`];
    super(parts.filter(Boolean).join('\n'), 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.reason = reason;
    this.status = details.status ?? 500;
    this.file = details.file;
    this.line = details.line;
    this.column = details.column;
    this.excerpt = details.excerpt;
    this.hint = details.hint;
    this.subject = details.subject;
  }

  /**
   * The same error, with what only its catcher knows, such as the place.
   * @internal
   */
  with(details: ErrorDetails): MillraceError {
    const { status, file, line, column, excerpt, hint, subject } = this;
    const known = { status, file, line, column, excerpt, hint, subject, ...('cause' in this && { cause: this.cause }) };
    return new MillraceError(this.code, this.reason, { ...known, ...details });
  }
}

/** `file:line:column`, as far as it is known. */
export function formatLocation({ file, line, column }: SourceLocation): string {
  if (line === undefined) return file ?? '';
  if (file === undefined) return column === undefined ? `line ${line}` : `line ${line}, column ${column}`;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

export interface ErrorKind {
  /** One sentence for the manual's list of error codes. */
  readonly summary: string;
  readonly status?: number;
}

export interface ErrorFactory<Code extends string> {
  (code: Code, reason: string, details?: ErrorDetails): MillraceError;
  readonly kinds: Readonly<Record<Code, ErrorKind>>;
}

/** Each folder lists its codes in its `errors.ts`, from which `docs/errors.md` is generated. */
export function defineErrors<Code extends string>(kinds: Record<Code, ErrorKind>): ErrorFactory<Code> {
  const create = (code: Code, reason: string, details?: ErrorDetails): MillraceError =>
    new MillraceError(code, reason, { ...details, status: details?.status ?? kinds[code].status });
  return Object.assign(create, { kinds });
}

/** Runs one step of many. It either throws the step's mistake, or notes it and gives undefined. */
export type Attempt = <T>(step: () => T) => T | undefined;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether a system call failed with one of these codes, such as `ENOENT`. */
export function hasErrorCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(error.code as string);
}

export const commonError = defineErrors({
  FILE_ENCODING: { summary: 'A file is neither UTF-8, UTF-16 nor in an encoding that it declares.' },
  FILE_TOO_LARGE: { summary: 'A configuration, template or translation file is past the size limit.' },
  DECORATORS_LEGACY: { summary: 'A class was compiled with `experimentalDecorators`.' },
  SCOPE_MISSING: { summary: 'Something that belongs to a request or command was used outside of one.' },
  POSITION_INVALID: { summary: 'A `position` is malformed, or positions refer to each other in a circle.' },
  DATE_INVALID: { summary: 'A text is not a date in the expected format.' },
  LOCALE_INVALID: { summary: 'A text is not a locale identifier such as `de_CH`.' },
  PATTERN_INVALID: { summary: 'A PCRE pattern is malformed, or uses what JavaScript lacks.' },
});
