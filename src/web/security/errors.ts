import { defineErrors } from '../../base/errors/index.ts';

export const securityError = defineErrors({
  AUTHENTICATION_REQUIRED: { summary: 'The request needs a login, and no entry point offers one.', status: 401 },
  ACCESS_DENIED: { summary: 'The policy or the firewall refuses the request.', status: 403 },
  CSRF_TOKEN_INVALID: { summary: 'An unsafe request of a logged-in visitor lacks their CSRF token.', status: 403 },
  LOGIN_THROTTLED: { summary: 'Too many logins have failed for an account or from an address.', status: 429 },
  LOGIN_OVERLOADED: { summary: 'Too many requests wait for a password to be hashed or checked.', status: 503 },
  CROSS_SITE_REQUEST: { summary: 'Another site had a browser log in, log out or send an unsafe request.', status: 403 },
  POLICY_INVALID: { summary: 'A role, privilege or privilege target in `Policy.yaml` is malformed.' },
  ROLE_UNKNOWN: { summary: 'No `Policy.yaml` defines a role of this name.' },
  ROLE_ABSTRACT: { summary: 'An account was given a role that only other roles may inherit.' },
  ACCOUNT_INVALID: { summary: 'An account identifier or a password is empty, too long or holds a NUL.', status: 400 },
  SECURITY_CONFIGURATION: {
    summary: 'A provider, token, request pattern, entry point, filter or hashing strategy is configured wrongly.',
  },
});
