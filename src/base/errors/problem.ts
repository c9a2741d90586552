import { MillraceError } from './errors.ts';

/**
 * What a mistake costs. A `fatal` one stops the boot. A `contained` one breaks only its own subject, such as one
 * action or one migration, so the boot logs it and goes on. `millrace build` and `millrace check` fail for both.
 * A `warning` is logged and shown, and fails nothing.
 */
export type ProblemSeverity = 'fatal' | 'contained' | 'warning';

/** A mistake in an application that shows without running it. Without a severity it is fatal. */
export interface Problem extends MillraceError {
  readonly severity?: ProblemSeverity;
}

export function severityOf(problem: Problem): ProblemSeverity {
  return problem.severity ?? 'fatal';
}

export function contained(error: MillraceError): Problem {
  return Object.assign(error.with({}), { severity: 'contained' as const });
}

export function asWarning(error: MillraceError): Problem {
  return Object.assign(error.with({}), { severity: 'warning' as const });
}

/** The coded error that a step throws, as a list of one or none. */
export function problemsIn(step: () => unknown): Problem[] {
  try {
    step();
    return [];
  } catch (error) {
    if (error instanceof MillraceError) return [error];
    throw error;
  }
}
