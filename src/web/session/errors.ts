import { defineErrors } from '../../base/errors/index.ts';

export const sessionError = defineErrors({
  SESSION_SETTING_INVALID: { summary: 'A setting under Neos.Flow.session has a value that it cannot have.' },
  SESSION_UNAVAILABLE: { summary: 'The session was changed outside of an HTTP request, or after its response left.' },
  SESSION_NOT_LOADED: { summary: 'A session-scoped object was used before the session was loaded.' },
});
