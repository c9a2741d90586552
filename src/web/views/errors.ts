import { defineErrors } from '../../base/errors/index.ts';

export const viewsError = defineErrors({
  VIEW_CONFIGURATION_INVALID: { summary: 'An entry of `Views.yaml` is malformed, or its filter gives no boolean.' },
  VIEW_OPTION_INVALID: { summary: 'A view got an option that it does not have, or a value of the wrong type.' },
  VIEW_CLASS_INVALID: { summary: 'A `viewObjectName` names no class, or one that is not a view.' },
  VIEW_TEMPLATE_MISSING: { summary: 'No template, layout or partial is at any of the paths that were tried.' },
  VIEW_FORMAT_UNKNOWN: { summary: 'The action has a template, but not in the requested format.', status: 404 },
  VIEW_WIDGET_UNKNOWN: { summary: 'A request asks for the data of a widget that its page lacks.', status: 404 },
  VIEW_PATH_OUTSIDE_ROOT: { summary: 'A name or format would lead out of the template roots.', status: 400 },
});
