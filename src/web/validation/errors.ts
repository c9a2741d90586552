import { defineErrors } from '../../base/errors/index.ts';

export const validationError = defineErrors({
  VALIDATOR_UNKNOWN: { summary: 'No validator has the name that `@validate` gives.' },
  VALIDATOR_OPTIONS_INVALID: {
    summary: 'A validator was given an unknown or unusable option, or lacks a required one.',
  },
  VALIDATION_RULE_INVALID: { summary: 'A validation decorator is in the wrong place, or names an unknown argument.' },
  VALIDATION_FAILED: { summary: 'An entity that was about to be saved is not valid. Nothing was saved.' },
});
