import { defineErrors, type MillraceError } from '../errors/index.ts';

export const executionError = defineErrors({
  EXECUTION_ENDED: { summary: 'Something was changed too late to be written with its request, command or run.' },
});

/** @param what Starts the message: "A change of the session". */
export function lateWrite(what: string): MillraceError {
  const reason = `${what} was not written, because its request, command or run has ended.`;
  return executionError('EXECUTION_ENDED', reason, {
    hint: 'Await the work, or give it a unit of work of its own: inject Application and call application.run(() => …).',
  });
}
