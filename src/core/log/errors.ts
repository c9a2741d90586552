import { defineErrors } from '../../base/errors/index.ts';

export const logError = defineErrors({
  LOG_CONFIGURATION: { summary: 'A logger has an unknown backend or severity, or its file is not named.' },
  LOG_UNKNOWN: { summary: 'No logger of this name is configured.' },
});
