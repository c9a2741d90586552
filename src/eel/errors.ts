import { defineErrors } from '../base/errors/index.ts';

export const eelError = defineErrors({
  EEL_SYNTAX: { summary: 'An Eel expression is malformed, too long or nested too deeply.' },
  EEL_METHOD_UNKNOWN: { summary: 'An Eel expression calls a method that does not exist.' },
  EEL_METHOD_NOT_ALLOWED: { summary: 'An Eel expression calls a method that its context does not allow.' },
  EEL_INVALID_VALUE: { summary: 'An operator or helper of Eel got a value that it cannot work with.' },
});
