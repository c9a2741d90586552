import { MillraceError } from '../src/base/errors/errors.ts';
import type { Dictionary } from '../src/base/values/plain-data.ts';

/** A coded error that is no wrapper around a crash. */
export function isDeliberate(error: unknown): error is MillraceError {
  return error instanceof MillraceError && !isCrash(error.cause);
}

/** The error as a case writes it. A case that names no code is content with any. */
export function outcomeOf({ code }: MillraceError, expected: Dictionary | undefined): Dictionary {
  return expected?.error === true && expected.code === undefined ? { error: true } : { error: true, code };
}

function isCrash(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  // Node.js refuses bad input, such as a malformed URL, with a TypeError that has a code.
  const isBug = (error instanceof TypeError || error instanceof ReferenceError) && !('code' in error);
  return isBug || isCrash(error.cause);
}
