import { defineErrors, MillraceError, type ErrorDetails } from '../base/errors/index.ts';

export const fluidError = defineErrors({
  FLUID_SYNTAX: { summary: 'A template is malformed: a tag is not closed, or stands where it may not.' },
  FLUID_UNKNOWN_NAMESPACE: { summary: 'A template uses a prefix that is neither declared nor ignored.' },
  FLUID_UNKNOWN_VIEW_HELPER: { summary: 'A template uses a ViewHelper or component that does not exist.' },
  FLUID_UNKNOWN_ARGUMENT: { summary: 'A ViewHelper or component is given an argument that it does not have.' },
  FLUID_MISSING_ARGUMENT: { summary: 'A ViewHelper, component or template lacks a required argument.' },
  FLUID_INVALID_ARGUMENT: { summary: 'An argument has the wrong type, or a value that the ViewHelper cannot use.' },
  FLUID_INVALID_VALUE: { summary: 'A value cannot be printed, cast or calculated with.' },
  FLUID_NOT_FOUND: { summary: 'A template, layout, partial or section does not exist.' },
  FLUID_LIMIT: { summary: 'A template nests or recurses past the limit.' },
});

/** Gives a place in a template to a deliberate error that has none. Other errors pass as they are. */
export function withPlace(error: unknown, place: () => ErrorDetails): unknown {
  if (isStackOverflow(error)) {
    return fluidError('FLUID_LIMIT', 'Templates or their data nest too deep.', { ...place(), cause: error });
  }
  if (!(error instanceof MillraceError) || error.constructor !== MillraceError) return error;
  if (error.file !== undefined || error.line !== undefined) return error;
  // The client gets to see its own mistakes, and must not see the template.
  if (error.status < 500) return error;
  return error.with(place());
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /^(?:Maximum call stack size|too much recursion)/.test(error.message);
}
