import { FRAMEWORK_PACKAGE_KEY } from '../../core/packages/index.ts';
import type { Translator } from '../i18n/index.ts';
import type { ValidationError, ValidationResult } from '../validation/index.ts';

/** Puts the messages into the current locale. */
export function translateErrors(results: ValidationResult, packageKey: string, translator: Translator): void {
  for (const errors of Object.values(results.flattenedErrors)) {
    for (const [index, error] of errors.entries()) errors[index] = translateError(error, packageKey, translator);
  }
}

/** A package's own `ValidationErrors.xlf` goes before the framework's. */
export function translateError(error: ValidationError, packageKey: string, translator: Translator): ValidationError {
  const options = { source: 'ValidationErrors', arguments: error.arguments };
  const message =
    translator.translateById(String(error.code), { ...options, package: packageKey }) ??
    translator.translateById(String(error.code), { ...options, package: FRAMEWORK_PACKAGE_KEY });
  return message === undefined ? error : error.withMessage(message);
}
