import type { MillraceError } from '../../base/errors/index.ts';
import { andThen, type MaybePromise } from '../../base/async/index.ts';
import { isPlainObject } from '../../base/values/index.ts';
import { shortened } from '../../base/text/index.ts';
import type { TypeFact } from '../../core/reflection/index.ts';
import { currentLimits, limitHint, type RequestLimits } from '../../http/index.ts';
import {
  builtInError,
  ErrorAllowance,
  ValidationError,
  ValidationResult,
  type MessageCode,
} from '../validation/index.ts';
import { mappingError } from './errors.ts';
import { MappingConfiguration } from './mapping-configuration.ts';

/** Turns input into a value of one type, or answers `FAILED` after noting why. */
export type Convert = (source: unknown, step: MappingStep) => MaybePromise<unknown>;

/** Makes the converter for the types that it knows. `converterFor` gives those of the types within. */
export type ConverterFactory = (type: TypeFact, converterFor: (type: TypeFact) => Convert) => Convert | undefined;

export type Entry = [name: string, value: unknown];

export const FAILED = Symbol('failed');

const MAX_DEPTH = 64;
const MAX_SHOWN_PATH = 200;
const NOTHING_ALLOWED = new MappingConfiguration();

/** What all the steps of one mapping share. */
export class MappingRun {
  /** Made on first use. */
  results: ValidationResult | undefined;
  /** The stored entities that the input changed. */
  modified: object[] | undefined;
  /** Set while stored entities must stay as they are. It takes the changes, and the validation that follows them. */
  postponed: (() => unknown)[] | undefined;
  #limits: RequestLimits | undefined;
  #listItemCount = 0;

  /** @param outer The run of which this is a trial. */
  constructor(private readonly outer?: MappingRun) {}

  get limits(): RequestLimits {
    return (this.#limits ??= this.outer?.limits ?? currentLimits());
  }

  /** Adds to the values that texts such as `a,b,c` have been split into, and gives their sum. */
  countListItems(count: number): number {
    return this.outer?.countListItems(count) ?? (this.#listItemCount += count);
  }

  /** Whether there are more errors than are kept. What is left of the input then fails unseen. */
  get isCutShort(): boolean {
    return this.results?.isCutShort ?? false;
  }

  nowOrLater(work: () => unknown): unknown {
    return this.postponed ? void this.postponed.push(work) : work();
  }
}

/** A place in the input. */
export class MappingStep {
  constructor(
    readonly run: MappingRun,
    readonly configuration: MappingConfiguration = NOTHING_ALLOWED,
    readonly path = '',
    private readonly depth = 0,
    /** The place around this one, and the name that leads here from it. */
    readonly origin?: { readonly parent: MappingStep; readonly name: string },
  ) {}

  child(name: string): MappingStep {
    if (this.depth >= MAX_DEPTH) throw this.invalid(`is nested more than ${MAX_DEPTH} levels deep`);
    const path = this.path === '' ? name : `${this.path}.${name}`;
    return new MappingStep(this.run, this.configuration.lookUp(name), path, this.depth + 1, { parent: this, name });
  }

  /** Converts the input at this place, with the configuration's own converter if it has one. */
  convert(convert: Convert, source: unknown): MaybePromise<unknown> {
    const { converter } = this.configuration;
    return converter ? this.accept(converter(source)) : convert(source, this);
  }

  /** Takes what a converter of the application gave. */
  accept(outcome: unknown): MaybePromise<unknown> {
    return andThen(outcome, (value) => (value instanceof ValidationError ? this.failWith(value) : value));
  }

  get result(): ValidationResult {
    const { run } = this;
    run.results ??= ValidationResult.within(new ErrorAllowance(run.limits.errors));
    return run.results.forProperty(this.path);
  }

  /** The same place, for a trial whose errors must not show. */
  trial(): MappingStep {
    return new MappingStep(new MappingRun(this.run), this.configuration, this.path, this.depth);
  }

  /** Notes a mistake that a person can make in a form. Mapping goes on, so that the form shows all of them. */
  fail(code: MessageCode, ...messageArguments: unknown[]): typeof FAILED {
    return this.failWith(builtInError(code, ...messageArguments));
  }

  failWith(error: ValidationError): typeof FAILED {
    this.result.add(error, { isUnmapped: true });
    return FAILED;
  }

  /** The error for input that no form of the application sends. */
  invalid(predicate: string): MillraceError {
    return mappingError('MAPPING_INPUT_INVALID', `${this.subject} ${predicate}.`);
  }

  pastLimit(limit: keyof RequestLimits, predicate: string): MillraceError {
    return mappingError('MAPPING_INPUT_INVALID', `${this.subject} ${predicate}.`, { hint: limitHint(limit) });
  }

  notAllowed(predicate: string, hint: string): MillraceError {
    return mappingError('MAPPING_NOT_ALLOWED', `${this.subject} ${predicate}.`, { hint });
  }

  get subject(): string {
    return subjectAt(this.path);
  }
}

/** What a message calls a place in the input. */
export function subjectAt(path: string): string {
  return path === '' ? 'The input' : `"${shortened(path, MAX_SHOWN_PATH)}"`;
}

/** An empty field, a JSON null, a choice of no entity, or an upload field without a file. */
export function isBlank(source: unknown): boolean {
  if (!isPlainObject(source)) return source === '' || source === null || source === undefined;
  return (source.__identity === '' || '__collectionName' in source) && Object.keys(source).length === 1;
}

export function failAsMissing(source: unknown, step: MappingStep): typeof FAILED {
  return step.fail(source === '' ? 1221560718 : 1221560910);
}
