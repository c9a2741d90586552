import { defineErrors } from '../../base/errors/index.ts';

export const sessionError = defineErrors({
  SESSION_SETTING_INVALID: { summary: 'A setting under Neos.Flow.session has a value that it cannot have.' },
  SESSION_UNAVAILABLE: { summary: 'The session was changed outside of an HTTP request, or after its response left.' },
  SESSION_NOT_LOADED: { summary: 'A session-scoped object was used before the session was loaded.' },
  SESSION_LIMIT_REACHED: { summary: 'There is no room for more sessions of anonymous visitors.', status: 503 },
  SESSION_TOO_LARGE: { summary: "An anonymous visitor's session would hold more than it may.", status: 413 },
});
