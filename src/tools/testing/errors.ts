import { defineErrors } from '../../base/errors/index.ts';

export const testingError = defineErrors({
  TESTING_ACTOR_INVALID: { summary: 'A test acts as both roles and an account, or as an account that is gone.' },
  TESTING_ELEMENT_MISSING: { summary: 'A test clicked a link, or filled in a form or field, that the page lacks.' },
  TESTING_REDIRECT_LOOP: { summary: 'A test browser was redirected 20 times in a row.' },
});
