import { defineErrors } from '../../base/errors/index.ts';

export const signingError = defineErrors({
  SIGNATURE_INVALID: {
    summary: 'A signed value, such as a form’s list of fields, was changed or signed with another key.',
    status: 400,
  },
  SIGNATURE_KEY_UNAVAILABLE: { summary: 'The signing key can be neither read nor created.', status: 503 },
});
