import { defineErrors } from '../../base/errors/errors.ts';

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

export const checkError = defineErrors({
  CHECK_ACTION_MISSING: { summary: 'A link, form or route leads to a controller or action that does not exist.' },
  CHECK_ROUTE_SHADOWED: { summary: 'Earlier routes take every request that a route would match.' },
  CHECK_SLUG_PROPERTY_UNKNOWN: { summary: "An entity's `uriPattern` reads a property that its class does not have." },
  CHECK_TRANSLATION_MISSING: { summary: 'A template uses a translation id that all languages or some of them lack.' },
  CHECK_POLICY_NAME_UNKNOWN: { summary: 'A template names a role or privilege target that no `Policy.yaml` has.' },
  CHECK_SETTING_UNUSED: { summary: "A warning: one of Flow's settings is set and has no effect here." },
  CHECK_KEY_UNKNOWN: { summary: 'A warning: an entry of `Routes.yaml` or `Views.yaml` has a key that nothing reads.' },
  CHECK_FAILED: { summary: 'A part of the application could not be checked, for a reason that has no code.' },
});
