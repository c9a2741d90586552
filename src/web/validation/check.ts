import type { MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import type { ValidationError, ValidationResult } from './validation-result.ts';
import type { ValidatorReference } from './validator.ts';

/** A validator with its options. `descend` has the objects in a value validated by their own rules. */
export type Check = (value: unknown, result: ValidationResult, descend: Descend) => MaybePromise<void>;
export type Descend = (value: unknown, result: ValidationResult) => void;

export interface GroupedCheck {
  readonly check: Check;
  /** Undefined for a check that runs in every group. */
  readonly groups: readonly string[] | undefined;
}

export const NOT_LOADED = Symbol('not loaded');

/** What validation needs to know about stored entities. */
export interface EntityAccess {
  /** The items of a `Collection` or the entity of a `Ref`, or `NOT_LOADED`. Any other value is its own content. */
  contentOf(value: unknown): unknown;
  /** Whether another stored entity agrees with this one in the given properties, by default those of its identity. */
  hasDuplicate(entity: unknown, properties: readonly string[] | undefined): Promise<boolean>;
}

export interface ValidatorEnvironment {
  readonly defaultLocale: string;
  readonly entities: EntityAccess;
  compile(validator: ValidatorReference, options?: Dictionary): Check;
}

export interface BuiltInValidator<Options extends object = Dictionary> {
  /** Every option, with its default. */
  readonly options?: Options;
  readonly requiredOptions?: readonly string[];
  readonly acceptsEmptyValues?: boolean;
  compile(options: Options, environment: ValidatorEnvironment): Check;
}

export function defineValidator<Options extends object>(validator: BuiltInValidator<Options>): BuiltInValidator {
  return validator as BuiltInValidator;
}

/** The check of a validator that finds at most one error. */
export function checkThat(errorIn: (value: unknown) => ValidationError | false | undefined): Check {
  return (value, result) => {
    const error = errorIn(value);
    if (error) result.add(error);
  };
}

export function isEmptyValue(value: unknown): boolean {
  return value === null || value === undefined || value === '';
}

/** A string, or a number or boolean as PHP writes it. */
export function scalarTextOf(value: unknown): string | undefined {
  if (typeof value === 'boolean') return value ? '1' : '';
  return ['string', 'number', 'bigint'].includes(typeof value) ? String(value) : undefined;
}
