import { defineErrors } from '../../base/errors/index.ts';

export const mvcError = defineErrors({
  MVC_NO_ROUTE: { summary: 'No route matches the request.', status: 404 },
  MVC_NO_CONTROLLER: { summary: 'The controller that a request names does not exist.', status: 404 },
  MVC_NO_ACTION: { summary: 'The controller has no public action of that name.', status: 404 },
  MVC_METHOD_NOT_ALLOWED: {
    summary:
      'A REST controller has no action for the method, or a GET is forwarded to an action whose routes take none.',
    status: 405,
  },
  MVC_FORMAT_UNKNOWN: { summary: 'The `@format` of a request is not one that the action offers.', status: 404 },
  MVC_NOT_ACCEPTABLE: {
    summary: 'The controller offers none of the media types that the client accepts.',
    status: 406,
  },
  MVC_ARGUMENT_INVALID: { summary: 'An argument of an action is missing, of the wrong type or invalid.', status: 400 },
  MVC_FORM_OUTDATED: {
    summary: 'A form was signed by an earlier release, or for another action, method or account.',
    status: 400,
  },
  MVC_MEDIA_TYPE_UNSUPPORTED: { summary: 'A REST controller got a body that it cannot read.', status: 415 },
  MVC_CONTROLLER_SHARED: { summary: 'A controller has a scope in which requests would share it.' },
  MVC_ACTION_UNREACHABLE: { summary: 'Something is written as an action, and no request can reach it.' },
  MVC_FORWARD_LOOP: { summary: 'Actions forward to each other without end.' },
  MVC_TARGET_MISSING: { summary: 'An action forwards to an action that does not exist.' },
  MVC_RESULT_INVALID: { summary: 'An action returned something that cannot be sent.' },
  MVC_OUTSIDE_ACTION: { summary: "A controller's request, response or view was used before it had a request." },
  MVC_JSON_VIEW_INVALID: { summary: 'The JSON view has an unknown option, or data that is nested too deeply.' },
});
