import type { MillraceError } from '../common/errors.ts';
import type { MaybePromise } from '../common/maybe-promise.ts';
import type { TypeFact } from '../reflection/facts.ts';
import { builtInError, type MessageCode } from '../validation/messages.ts';
import { ValidationResult, type ValidationError } from '../validation/validation-result.ts';
import { mappingError } from './errors.ts';
import { MappingConfiguration } from './mapping-configuration.ts';

/** Turns input into a value of one type, or answers `FAILED` after noting why. */
export type Convert = (source: unknown, step: MappingStep) => MaybePromise<unknown>;

/** Makes the converter for the types that it knows. `converterFor` gives those of the types within. */
export type ConverterFactory = (type: TypeFact, converterFor: (type: TypeFact) => Convert) => Convert | undefined;

export const FAILED = Symbol('failed');

const MAX_DEPTH = 64;
const NOTHING_ALLOWED = new MappingConfiguration();

/** What all the steps of one mapping share. */
export class MappingRun {
  /** Made by the first error. */
  results: ValidationResult | undefined;
  /** The stored entities that the input changed. */
  modified: object[] | undefined;
}

/** A place in the input. */
export class MappingStep {
  constructor(
    readonly run: MappingRun,
    readonly configuration: MappingConfiguration = NOTHING_ALLOWED,
    readonly path = '',
    private readonly depth = 0,
  ) {}

  child(name: string): MappingStep {
    if (this.depth >= MAX_DEPTH) throw this.invalid(`is nested more than ${MAX_DEPTH} levels deep`);
    const path = this.path === '' ? name : `${this.path}.${name}`;
    return new MappingStep(this.run, this.configuration.lookUp(name), path, this.depth + 1);
  }

  /** The same place, for a trial whose errors must not show. */
  trial(): MappingStep {
    return new MappingStep(new MappingRun(), this.configuration, this.path, this.depth);
  }

  /** Notes a mistake that a person can make in a form. Mapping goes on, so that the form shows all of them. */
  fail(code: MessageCode, ...messageArguments: unknown[]): typeof FAILED {
    return this.failWith(builtInError(code, ...messageArguments));
  }

  failWith(error: ValidationError): typeof FAILED {
    (this.run.results ??= new ValidationResult()).forProperty(this.path).errors.push(error);
    return FAILED;
  }

  /** The error for input that no form of the application sends. */
  invalid(predicate: string): MillraceError {
    return mappingError('MAPPING_INPUT_INVALID', `${this.subject} ${predicate}.`);
  }

  get subject(): string {
    return this.path === '' ? 'The input' : `"${this.path}"`;
  }
}

/** An empty field or a JSON null. */
export function isBlank(source: unknown): source is '' | null | undefined {
  return source === '' || source === null || source === undefined;
}

export function failAsMissing(source: unknown, step: MappingStep): typeof FAILED {
  return step.fail(source === '' ? 1221560718 : 1221560910);
}
