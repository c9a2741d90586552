import type { Dictionary } from '../../../base/values/index.ts';
import { isJsonType } from '../../../http/index.ts';
import type { ActionRequest } from '../action-request.ts';
import { mvcError } from '../errors.ts';
import type { ActionContext } from './action-context.ts';
import { ActionController } from './action-controller.ts';

const COLLECTION_ACTIONS = { GET: 'list', HEAD: 'list', POST: 'create' };
export const RESOURCE_ACTIONS: Readonly<Dictionary<string>> = {
  GET: 'show',
  HEAD: 'show',
  POST: 'create',
  PUT: 'update',
  PATCH: 'update',
  DELETE: 'delete',
};

/** Where a route leads to the action `index`, the method of the request chooses the action. */
export abstract class RestController extends ActionController {
  /** The argument that carries the resource. */
  protected readonly resourceArgumentName: string = 'resource';

  /** Lets the client set each of the resource's own properties. Override it to allow fewer, or nested ones. */
  protected initializeCreateAction(): unknown {
    return void this.mapping(this.resourceArgumentName).allowCreation().allowAllProperties();
  }

  /** Lets the client change each of the resource's own properties. Override it to allow fewer, or nested ones. */
  protected initializeUpdateAction(): unknown {
    return void this.mapping(this.resourceArgumentName).allowModification().allowAllProperties();
  }

  /** @internal */
  override attach(context: ActionContext): string {
    const { request } = context;
    const actionName = super.attach(context);
    const { body, parsedBody, mediaType } = request.httpRequest;
    const chosen = actionName.toLowerCase() === 'index' ? this.#actionFor(request) : actionName;
    const isUnread = body !== undefined && parsedBody === undefined && !isJsonType(mediaType);
    if (isUnread && (chosen === 'create' || chosen === 'update')) {
      throw mvcError('MVC_MEDIA_TYPE_UNSUPPORTED', `The body is ${mediaType ?? 'of no type'}; send JSON or a form.`);
    }
    return chosen;
  }

  #actionFor(request: ActionRequest): string {
    const { method } = request.httpRequest;
    const hasResource = Object.hasOwn(request.arguments, this.resourceArgumentName);
    const offered = Object.entries(hasResource ? RESOURCE_ACTIONS : COLLECTION_ACTIONS).filter(
      ([, action]) => `${action}Action` in this,
    );
    const action = offered.find(([candidate]) => candidate === method)?.[1];
    if (action !== undefined) return action;
    if (!hasResource && Object.hasOwn(RESOURCE_ACTIONS, method) && !Object.hasOwn(COLLECTION_ACTIONS, method)) {
      throw mvcError('MVC_ARGUMENT_INVALID', `The argument "${this.resourceArgumentName}" is missing.`);
    }
    const error = mvcError('MVC_METHOD_NOT_ALLOWED', `This address does not answer ${method}.`);
    throw Object.assign(error, { allow: offered.map(([candidate]) => candidate) });
  }
}
