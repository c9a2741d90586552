import type { Dictionary } from '../../base/values/index.ts';
import type { EntityAccess } from './check.ts';
import type { ValidationMetadata } from './validation-metadata.ts';
import { ValidationResult } from './validation-result.ts';
import { ValidationWalk } from './validation-walk.ts';
import type { ValidatorReference } from './validator.ts';

/** Validates objects and values outside of an action's arguments. */
export class ObjectValidator {
  /** @internal */
  constructor(
    /** @internal */
    readonly metadata: ValidationMetadata,
    private readonly entities: EntityAccess,
  ) {}

  /** Validates an object and the objects within it by the rules of their classes. */
  async validate(object: object, validationGroups: readonly string[] = ['Default']): Promise<ValidationResult> {
    const result = new ValidationResult();
    const walk = this.walk(validationGroups);
    walk.descend(object, result);
    await walk.finish();
    return result;
  }

  /** Runs one validator: `validateValue(text, 'StringLength', { maximum: 80 })`. */
  async validateValue(
    value: unknown,
    validator: ValidatorReference,
    options: Dictionary = {},
  ): Promise<ValidationResult> {
    const result = new ValidationResult();
    const groups = ['Default'];
    const walk = this.walk(groups);
    await walk.check(value, [this.metadata.compile({ validator, options, groups }, {})], result);
    await walk.finish();
    return result;
  }

  /** @internal */
  walk(groups: readonly string[], follows?: (object: object) => boolean): ValidationWalk {
    return new ValidationWalk(this.metadata, this.entities, groups, follows);
  }
}
