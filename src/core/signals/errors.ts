import { defineErrors } from '../../base/errors/index.ts';

export const signalsError = defineErrors({
  SIGNAL_UNKNOWN: { summary: 'A slot is connected to a signal that its sender does not have.' },
  SIGNAL_INVALID: { summary: 'A slot is no method of its class, or `@signal()` is on something that cannot be one.' },
});
