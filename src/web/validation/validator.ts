import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Class, Dictionary } from '../../base/values/index.ts';
import type { ValidationResult } from './validation-result.ts';

/** A validator of the application's own. Its constructor can inject what it needs. */
export interface Validator<Options = Dictionary> {
  /** Set this to false to be called for null, undefined and `''` too. */
  readonly acceptsEmptyValues?: boolean;
  /** Adds to `result` whatever is wrong with the value. */
  validate(value: unknown, result: ValidationResult, options: Options): void | Promise<void>;
}

/** A name such as `NotEmpty` or `Acme.Blog:Slug`, a validator class, or a Standard Schema. */
export type ValidatorReference = string | Class<Validator<never>> | StandardSchemaV1;

export function isStandardSchema(reference: unknown): reference is StandardSchemaV1 {
  return Object(reference) === reference && '~standard' in (reference as object);
}
