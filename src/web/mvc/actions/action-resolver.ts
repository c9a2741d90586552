import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { isInExecution } from '../../../base/execution/index.ts';
import type { ActionRequest } from '../action-request.ts';
import type { ActionController } from '../controllers/action-controller.ts';
import {
  actionOf,
  type ActionDefinition,
  type ControllerCatalog,
  type ControllerDefinition,
} from '../controllers/controller-catalog.ts';
import type { RestController } from '../controllers/rest-controller.ts';
import { answeredFormat, type Formats } from '../formats.ts';
import { chooseRestAction, isChosenByMethod, refuseUnreadBody, restActionFor } from './rest-actions.ts';

export interface ResolvedAction {
  /** New, and not yet attached to the request. */
  readonly controller: ActionController;
  readonly action: ActionDefinition;
  readonly contentType: string;
  readonly variesByAccept: boolean;
}

export type ControllerFactory = (definition: ControllerDefinition) => MaybePromise<ActionController>;

/** The one way from a request to its action, for the dispatcher, security and the tools. */
export class ActionResolver {
  constructor(
    private readonly catalog: ControllerCatalog,
    private readonly formats: Formats,
    private readonly createController: ControllerFactory,
  ) {}

  /**
   * Settles the names and the format of the request, or throws its 404, 405 or 406. It creates the controller, whose
   * fields have a say, and calls none of its methods.
   */
  resolve(request: ActionRequest): MaybePromise<ResolvedAction> {
    const definition = this.catalog.get(request);
    const controller = this.createController(definition);
    if (isThenable(controller)) return controller.then((created) => this.#choose(request, definition, created));
    return this.#choose(request, definition, controller);
  }

  /**
   * The action that `resolve` gives for an unsafe request if it gives any, found without creating the controller.
   * Of a safe request to a REST controller it assumes that it names a resource.
   */
  predict(request: ActionRequest): ActionDefinition | undefined {
    const definition = this.catalog.find(request);
    if (definition === undefined) return undefined;
    if (!isChosenByMethod(definition, request.actionName))
      return definition.actions.get(request.actionName.toLowerCase());
    return restActionFor(definition, request.httpRequest.method, true);
  }

  /** Whether the request names the entry of a REST controller. */
  isChosenByMethod(request: ActionRequest): boolean {
    const definition = this.catalog.find(request);
    return definition !== undefined && isChosenByMethod(definition, request.actionName);
  }

  /** Spells the names of the request as the source does, as far as they exist. */
  correctNames(request: ActionRequest): void {
    const definition = this.catalog.find(request);
    if (definition === undefined) return;
    takeAddress(request, definition);
    request.actionName = definition.actions.get(request.actionName.toLowerCase())?.actionName ?? request.actionName;
  }

  /** Throws the 404 for names that no request could resolve. */
  assertExists(request: ActionRequest): void {
    const definition = this.catalog.get(request);
    if (!isChosenByMethod(definition, request.actionName)) actionOf(definition, request.actionName);
  }

  #choose(request: ActionRequest, definition: ControllerDefinition, controller: ActionController): ResolvedAction {
    const { formats } = this;
    takeAddress(request, definition);
    const offered = controller['supportedMediaTypes'];
    const contentType = offered ? formats.negotiate(request, offered) : formats.contentTypeOf(request.format);
    // From here on, an error is answered in this format too.
    if (request.isMainRequest && isInExecution()) answeredFormat.set(request.format);
    const action = isChosenByMethod(definition, request.actionName)
      ? chooseRestAction(definition, request, (controller as RestController)['resourceArgumentName'])
      : actionOf(definition, request.actionName);
    if (definition.isRest) refuseUnreadBody(action, request.httpRequest);
    request.actionName = action.actionName;
    return { controller, action, contentType, variesByAccept: (offered?.length ?? 0) > 1 };
  }
}

function takeAddress(request: ActionRequest, definition: ControllerDefinition): void {
  request.packageKey = definition.packageKey;
  request.subpackageKey = definition.subpackageKey;
  request.controllerName = definition.controllerName;
}
