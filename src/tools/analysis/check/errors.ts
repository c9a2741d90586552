import { defineErrors } from '../../../base/errors/index.ts';

export const checkError = defineErrors({
  CHECK_ACTION_MISSING: { summary: 'A link, form or route leads to a controller or action that does not exist.' },
  CHECK_ROUTE_SHADOWED: { summary: 'Earlier routes take every request that a route would match.' },
  CHECK_SLUG_PROPERTY_UNKNOWN: { summary: "An entity's `uriPattern` reads a property that its class does not have." },
  CHECK_TRANSLATION_MISSING: { summary: 'A template uses a translation id that all languages or some of them lack.' },
  CHECK_POLICY_NAME_UNKNOWN: { summary: 'A template names a role or privilege target that no `Policy.yaml` has.' },
  CHECK_SETTING_UNUSED: { summary: "A warning: one of Flow's settings is set and has no effect here." },
  CHECK_KEY_UNKNOWN: { summary: 'A warning: an entry of `Routes.yaml` or `Views.yaml` has a key that nothing reads.' },
  CHECK_DEPLOYMENT_UNSAFE: {
    summary: 'A warning of `check --deployment`: a protection is off, or an action shows too much.',
  },
  CHECK_FAILED: { summary: 'A part of the application could not be checked, for a reason that has no code.' },
});
