import { MillraceError, type ErrorDetails } from '../base/errors/index.ts';

/** Users meet these errors in templates above all, so they have Fluid's codes, which `fluid/errors.ts` describes. */
type Code = 'FLUID_INVALID_ARGUMENT' | 'FLUID_INVALID_VALUE' | 'FLUID_LIMIT';

export function phpError(code: Code, reason: string, details?: ErrorDetails): MillraceError {
  return new MillraceError(code, reason, details);
}
