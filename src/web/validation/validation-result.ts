import type { Dictionary } from '../../base/values/index.ts';
import { formatPhpDate } from '../../php/index.ts';

/** One thing that is wrong with a value. */
export class ValidationError {
  /** The text with its placeholders filled. */
  readonly message: string;
  /** The values of `{0}`, `{1}` and so on, for the message and its translations. */
  readonly arguments: readonly unknown[];

  /** @param code The id of the message's translation. */
  constructor(
    message: string,
    readonly code: number | string,
    messageArguments: readonly unknown[] = [],
  ) {
    this.arguments = messageArguments;
    this.message = message.replace(/\{(\d+)\}/g, (placeholder, index: string) =>
      Number(index) < messageArguments.length ? textOf(messageArguments[Number(index)]) : placeholder,
    );
  }

  /** @internal A copy with a text that has no placeholders left. */
  withMessage(message: string): ValidationError {
    return Object.assign(new ValidationError('', this.code, this.arguments), { message });
  }

  toString(): string {
    return this.message;
  }
}

function textOf(value: unknown): string {
  return value instanceof Date ? formatPhpDate(value, 'Y-m-d H:i') : String(value);
}

/** The errors of a value and, by name, those of its properties. */
export class ValidationResult {
  /** The errors of the value itself. */
  readonly errors: ValidationError[] = [];
  /** @internal The input could not be mapped, so there is no value to validate. */
  isUnmapped = false;
  #properties: Map<string, ValidationResult> | undefined;

  addError(message: string, code: number | string, messageArguments?: readonly unknown[]): void {
    this.errors.push(new ValidationError(message, code, messageArguments));
  }

  /** The result for a path such as `author.name`. Errors that are added to it show in this one. */
  forProperty(path: string | number): ValidationResult {
    if (path === '') return this;
    return String(path)
      .split('.')
      .reduce<ValidationResult>((result, name) => result.#child(name), this);
  }

  /** Whether the value or anything in it has an error. */
  hasErrors(): boolean {
    if (this.errors.length > 0) return true;
    for (const result of this.#properties?.values() ?? []) if (result.hasErrors()) return true;
    return false;
  }

  get firstError(): ValidationError | undefined {
    return this.errors[0];
  }

  /** Every error by its property path. The value's own are under `''`. */
  get flattenedErrors(): Dictionary<ValidationError[]> {
    return Object.fromEntries(this.#entries(''));
  }

  merge(other: ValidationResult): void {
    this.errors.push(...other.errors);
    for (const [name, result] of other.#properties ?? []) this.#child(name).merge(result);
  }

  toJSON(): Dictionary<ValidationError[]> {
    return this.flattenedErrors;
  }

  #child(name: string): ValidationResult {
    this.#properties ??= new Map();
    let result = this.#properties.get(name);
    if (result === undefined) this.#properties.set(name, (result = new ValidationResult()));
    return result;
  }

  *#entries(path: string): Generator<[string, ValidationError[]]> {
    if (this.errors.length > 0) yield [path, this.errors];
    for (const [name, result] of this.#properties ?? []) yield* result.#entries(path ? `${path}.${name}` : name);
  }
}
