import { isJsonType, type HttpRequest } from '../../../http/index.ts';
import type { ActionRequest } from '../action-request.ts';
import type { ActionDefinition, ControllerDefinition } from '../controllers/controller-catalog.ts';
import { mvcError } from '../errors.ts';

/** The action that a route names so that the method of the request chooses. */
export const REST_ENTRY = 'index';

const COLLECTION_ACTIONS = new Map(Object.entries({ GET: 'list', HEAD: 'list', POST: 'create' }));
const RESOURCE_ACTIONS = new Map(
  Object.entries({ GET: 'show', HEAD: 'show', POST: 'create', PUT: 'update', PATCH: 'update', DELETE: 'delete' }),
);

export function isChosenByMethod({ isRest }: ControllerDefinition, actionName: string): boolean {
  return isRest && actionName.toLowerCase() === REST_ENTRY;
}

export function restActionFor(
  { actions }: ControllerDefinition,
  method: string,
  hasResource: boolean,
): ActionDefinition | undefined {
  const name = (hasResource ? RESOURCE_ACTIONS : COLLECTION_ACTIONS).get(method);
  return name === undefined ? undefined : actions.get(name);
}

/** The methods that choose this action, with or without the resource. */
export function restMethodsOf(action: ActionDefinition): string[] {
  const chooses = (method: string, hasResource: boolean): boolean =>
    restActionFor(action.controller, method, hasResource) === action;
  return [...RESOURCE_ACTIONS.keys()].filter((method) => chooses(method, true) || chooses(method, false));
}

export function chooseRestAction(
  controller: ControllerDefinition,
  request: ActionRequest,
  resourceName: string,
): ActionDefinition {
  const { method } = request.httpRequest;
  const hasResource = Object.hasOwn(request.arguments, resourceName);
  const action = restActionFor(controller, method, hasResource);
  if (action) return action;
  if (!hasResource && RESOURCE_ACTIONS.has(method) && !COLLECTION_ACTIONS.has(method)) {
    throw mvcError('MVC_ARGUMENT_INVALID', `The argument "${resourceName}" is missing.`);
  }
  const allow = [...RESOURCE_ACTIONS.keys()].filter((other) => restActionFor(controller, other, hasResource));
  throw Object.assign(mvcError('MVC_METHOD_NOT_ALLOWED', `This address does not answer ${method}.`), { allow });
}

export function refuseUnreadBody({ actionName }: ActionDefinition, request: HttpRequest): void {
  if (actionName !== 'create' && actionName !== 'update') return;
  const { body, parsedBody, mediaType } = request;
  if (body === undefined || parsedBody !== undefined || isJsonType(mediaType)) return;
  throw mvcError('MVC_MEDIA_TYPE_UNSUPPORTED', `The body is ${mediaType ?? 'of no type'}; send JSON or a form.`);
}
