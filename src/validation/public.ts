export { ValidationError, ValidationResult } from './validation-result.ts';
