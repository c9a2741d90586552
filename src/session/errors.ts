import { defineErrors } from '../common/errors.ts';

export const sessionError = defineErrors({
  SESSION_UNAVAILABLE: { summary: 'The session was changed outside of an HTTP request, or after its response left.' },
  SESSION_NOT_LOADED: { summary: 'A session-scoped object was used before the session was loaded.' },
});
