import type { StandardSchemaV1 } from '@standard-schema/spec';
import { didYouMean, missing } from '../../base/errors/index.ts';
import { andThen, type MaybePromise } from '../../base/async/index.ts';
import { frameworkNameOf, type Class, type Dictionary } from '../../base/values/index.ts';
import {
  isEmptyValue,
  type BuiltInValidator,
  type Check,
  type EntityAccess,
  type ValidatorEnvironment,
} from './check.ts';
import { validationError } from './errors.ts';
import { outcomeOf } from './results/schema-outcome.ts';
import type { ValidationResult } from './validation-result.ts';
import { isStandardSchema, type Validator, type ValidatorReference } from './validator.ts';
import { dateValidators } from './validators/dates.ts';
import { emailAddressValidator } from './validators/email-address.ts';
import { fileValidators } from './validators/files.ts';
import { numberValidators } from './validators/numbers.ts';
import { structureValidators } from './validators/structures.ts';
import { textValidators } from './validators/text.ts';

const BUILT_IN_VALIDATORS: ReadonlyMap<string, BuiltInValidator> = new Map(
  Object.entries({
    ...textValidators,
    ...numberValidators,
    ...dateValidators,
    ...fileValidators,
    ...structureValidators,
    EmailAddress: emailAddressValidator,
  }),
);

/** Where the application's own validators come from. */
export interface ValidatorSource {
  classOf(objectName: string): Class | undefined;
  create(type: Class): MaybePromise<unknown>;
}

/** Turns the name of a validator and its options into a check. */
export class ValidatorResolver implements ValidatorEnvironment {
  constructor(
    readonly defaultLocale: string,
    readonly entities: EntityAccess,
    private readonly source: ValidatorSource,
  ) {}

  compile(validator: ValidatorReference, options: Dictionary = {}): Check {
    if (isStandardSchema(validator)) return (value, result) => andThen(runSchema(validator, value, result), () => {});
    if (typeof validator === 'function') return this.#compileClass(validator, options);
    if (typeof validator !== 'string') {
      throw validationError('VALIDATOR_UNKNOWN', 'A validator must be a name, a class or a Standard Schema.', {
        hint: "On a method, name the argument first: @validate('title', 'NotEmpty').",
      });
    }
    const objectName = objectNameOf(validator);
    const shortName = frameworkNameOf(objectName)?.replace(/Validator$/, '') ?? '';
    const builtIn = BUILT_IN_VALIDATORS.get(shortName);
    if (builtIn) return this.#compileBuiltIn(shortName, builtIn, options);
    const type = this.source.classOf(objectName);
    if (type) return this.#compileClass(type, options);
    throw validationError('VALIDATOR_UNKNOWN', `There is no validator "${validator}".`, {
      subject: missing('class', objectName),
      hint: shortName ? didYouMean(shortName, BUILT_IN_VALIDATORS.keys()) : `It would be the class ${objectName}.`,
    });
  }

  #compileBuiltIn(name: string, validator: BuiltInValidator, options: Dictionary): Check {
    const check = validator.compile(completeOptions(name, validator, options), this);
    if (validator.acceptsEmptyValues === false) return check;
    return (value, result, descend) => (isEmptyValue(value) ? undefined : check(value, result, descend));
  }

  #compileClass(type: Class, options: Dictionary): Check {
    if (typeof (type.prototype as Partial<Validator>).validate !== 'function') {
      throw validationError('VALIDATOR_UNKNOWN', `${type.name} is no validator, because it has no method "validate".`);
    }
    return (value, result) =>
      andThen(this.source.create(type) as MaybePromise<Validator>, (validator) =>
        validator.acceptsEmptyValues !== false && isEmptyValue(value)
          ? undefined
          : validator.validate(value, result, options),
      );
  }
}

/** Adds the schema's issues to `result`, and answers with its output if there are none. */
export function runSchema(
  schema: StandardSchemaV1,
  value: unknown,
  result: ValidationResult,
): MaybePromise<{ readonly value: unknown } | undefined> {
  return andThen(outcomeOf(schema, value, result.isBounded), (outcome) => {
    if (!outcome.issues) return outcome;
    for (const issue of outcome.issues) {
      if (result.isCutShort) break;
      const path = issue.path?.map((segment) => String(typeof segment === 'object' ? segment.key : segment)) ?? [];
      const { code, type } = issue as { code?: string; type?: string };
      result.forProperty(path.join('.')).addError(issue.message, code ?? type ?? 'schema');
    }
    return undefined;
  });
}

function objectNameOf(validator: string): string {
  if (validator.includes('\\')) return validator.replace(/^\\/, '');
  const [name, packageKey = 'Neos.Flow'] = validator.split(':').reverse() as [string, string?];
  const className = name.charAt(0).toUpperCase() + name.slice(1).replace(/Validator$/, '');
  return `${packageKey.replaceAll('.', '\\')}\\Validation\\Validator\\${className}Validator`;
}

function completeOptions(name: string, validator: BuiltInValidator, given: Dictionary): Dictionary {
  const options = { ...validator.options };
  const refuse = (problem: string, hint?: string): never => {
    throw validationError('VALIDATOR_OPTIONS_INVALID', `The validator ${name} ${problem}.`, { hint });
  };
  for (const [option, value] of Object.entries(given)) {
    const known = Object.keys(options);
    if (!known.includes(option)) refuse(`has no option "${option}"`, `Its options: ${known.join(', ') || 'none'}.`);
    if (value === null || value === undefined) continue;
    const isNumeric = typeof options[option] === 'number';
    if (isNumeric && Number.isNaN(Number(value))) refuse(`needs a number as "${option}"`);
    if (Array.isArray(options[option]) && !Array.isArray(value)) refuse(`needs a list as "${option}"`);
    options[option] = isNumeric ? Number(value) : value;
  }
  const missing = validator.requiredOptions?.find((option) => given[option] == null);
  return missing ? refuse(`needs the option "${missing}"`) : options;
}
