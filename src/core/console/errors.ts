import { defineErrors } from '../../base/errors/index.ts';

/** A status of 400 marks a mistake in the command line, which exits with 2 instead of 1. */
export const cliError = defineErrors({
  COMMAND_UNKNOWN: { summary: 'No command has this name.', status: 400 },
  COMMAND_AMBIGUOUS: { summary: 'A shortened name fits several commands.', status: 400 },
  COMMAND_ARGUMENT_INVALID: { summary: 'An argument or option is missing, unknown or of the wrong type.', status: 400 },
  COMMAND_INPUT_MISSING: { summary: 'A command asked a question, and its input had ended.' },
  COMMAND_NOT_RUNNING: { summary: 'A command controller printed while no command was running.' },
  COMMAND_FAILED: { summary: 'A built-in command could not do what it was asked to.' },
  APPLICATION_ENDED: { summary: 'In Development, the process of the application has ended by itself.' },
  APPLICATION_MISSING: { summary: 'A command that needs an application was run outside of one.' },
  KICKSTART_FILE_EXISTS: { summary: 'A kickstarter would have overwritten a file, and so wrote nothing.' },
});
