export { ignoreValidation, validate, validationGroups, type ValidateOptions } from './decorators.ts';
export { ObjectValidator } from './object-validator.ts';
export { ValidationError, ValidationResult } from './validation-result.ts';
export type { Validator, ValidatorReference } from './validator.ts';
