import type { Dictionary } from '../../base/values/index.ts';
import { formatPhpDate } from '../../php/index.ts';
import type { ErrorAllowance } from './results/error-allowance.ts';
import { ResultNode } from './results/result-node.ts';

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
  withMessage(message: string, messageArguments = this.arguments): ValidationError {
    return Object.assign(new ValidationError('', this.code, messageArguments), { message });
  }

  toString(): string {
    return this.message;
  }
}

function textOf(value: unknown): string {
  return value instanceof Date ? formatPhpDate(value, 'Y-m-d H:i') : String(value);
}

type ErrorNode = ResultNode<ValidationError>;

/** What the results of one validation share. */
interface ResultTree {
  readonly root: ErrorNode;
  /** Undefined where any number of errors is kept. */
  allowance: ErrorAllowance | undefined;
  /** How many results have been handed out. */
  visits: number;
}

/** The errors of a value and, by name, those of its properties. */
export class ValidationResult {
  // A result only names a place. The tree gets a node there with the first error, so valid input leaves nothing behind.
  #tree: ResultTree | undefined;
  #parent: ValidationResult | undefined;
  #path = '';
  #visit = 0;
  #node: ErrorNode | undefined;

  /** @internal A result for input from outside, which drops the errors beyond its allowance. */
  static within(allowance: ErrorAllowance | undefined): ValidationResult {
    const result = new ValidationResult();
    result.#shared.allowance = allowance;
    return result;
  }

  /** The errors of the value itself. */
  get errors(): ValidationError[] {
    return this.#createNode().errors;
  }

  /** @internal The input could not be mapped, so there is no value to validate. */
  get isUnmapped(): boolean {
    return this.#findNode()?.isUnmapped ?? false;
  }

  /** @internal Whether it keeps only so many errors. */
  get isBounded(): boolean {
    return this.#tree?.allowance !== undefined;
  }

  /** @internal Whether an error has been dropped, so that looking for more is of no use. */
  get isCutShort(): boolean {
    return this.#tree?.allowance?.isSpent ?? false;
  }

  addError(message: string, code: number | string, messageArguments?: readonly unknown[]): void {
    if (!this.isCutShort) this.add(new ValidationError(message, code, messageArguments));
  }

  /** @internal */
  add(error: ValidationError, { isUnmapped = false } = {}): void {
    const { allowance } = this.#shared;
    if (allowance && !allowance.spend(this.#pathLength)) return;
    const node = this.#createNode();
    node.errors.push(allowance ? allowance.trimmed(error) : error);
    node.isUnmapped ||= isUnmapped;
  }

  /** The result for a path such as `author.name`. Errors that are added to it show in this one. */
  forProperty(path: string | number): ValidationResult {
    if (path === '') return this;
    const result = new ValidationResult();
    result.#tree = this.#shared;
    result.#parent = this;
    result.#path = String(path);
    result.#visit = ++this.#shared.visits;
    return result;
  }

  /** @internal A separate result with an allowance of the same size, for errors that may not count in the end. */
  trial(): ValidationResult {
    return ValidationResult.within(this.#shared.allowance?.renewed());
  }

  /** Whether the value or anything in it has an error. */
  hasErrors(): boolean {
    return this.#findNode()?.hasErrors() ?? false;
  }

  get firstError(): ValidationError | undefined {
    return this.#findNode()?.errors[0];
  }

  /** Every error by its property path. The value's own are under `''`. */
  get flattenedErrors(): Dictionary<ValidationError[]> {
    return Object.fromEntries(this.#findNode()?.entries() ?? []);
  }

  merge(other: ValidationResult): void {
    for (const [path, errors] of other.#findNode()?.entries() ?? []) {
      const result = this.forProperty(path);
      for (const error of errors.slice()) result.add(error);
    }
    if (other.isCutShort && this.#shared.allowance && this.hasErrors()) this.#shared.allowance.isSpent = true;
  }

  toJSON(): Dictionary<ValidationError[]> {
    return this.#shared.allowance?.fitForJson(this.flattenedErrors) ?? this.flattenedErrors;
  }

  get #shared(): ResultTree {
    return (this.#tree ??= { root: (this.#node = new ResultNode(0, 0)), allowance: undefined, visits: 0 });
  }

  get #pathLength(): number {
    return this.#parent ? this.#parent.#pathLength + this.#path.length + 1 : 0;
  }

  #findNode(): ErrorNode | undefined {
    if (this.#node || !this.#tree?.root.hasChildren) return this.#node;
    return (this.#node = this.#parent!.#findNode()?.find(this.#path));
  }

  #createNode(): ErrorNode {
    if (this.#parent === undefined) return this.#shared.root;
    return (this.#node ??= this.#parent.#createNode().create(this.#path, this.#visit));
  }
}
