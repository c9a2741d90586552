import type { MillraceError } from '../../../base/errors/index.ts';
import { andThen, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { holdUntilSent, HttpResponse } from '../../../http/index.ts';
import type { ArgumentBinder } from '../../mapping/index.ts';
import type { ActionRequest } from '../action-request.ts';
import { ActionContext, type ControllerServices } from '../controllers/action-context.ts';
import type { ActionController } from '../controllers/action-controller.ts';
import {
  actionOf,
  type ActionDefinition,
  type ControllerCatalog,
  type ControllerDefinition,
} from '../controllers/controller-catalog.ts';
import { mvcError } from '../errors.ts';
import type { Formats } from '../formats.ts';
import { ActionCall, type ActionGuard } from './action-call.ts';

type InvocationSignal = (
  request: ActionRequest,
  response: HttpResponse,
  controller: ActionController,
) => MaybePromise<void>;

export interface DispatcherSignals {
  readonly beforeControllerInvocation: InvocationSignal;
  readonly afterControllerInvocation: InvocationSignal;
}

export interface DispatcherOptions {
  readonly signals: DispatcherSignals;
  readonly catalog: ControllerCatalog;
  readonly formats: Formats;
  readonly services: ControllerServices;
  readonly createController: (controller: ControllerDefinition) => MaybePromise<ActionController>;
  readonly prepareBinder: (action: ActionDefinition) => ArgumentBinder;
}

const MAX_FORWARDS = 99;
const MAX_SUB_REQUEST_DEPTH = 32;

/** Calls the action that a request names, and those to which it forwards. */
export class Dispatcher {
  readonly #options: DispatcherOptions;
  readonly #guards = new Map<ActionDefinition, ActionGuard>();
  readonly #binders = new Map<ActionDefinition, ArgumentBinder>();

  /** @internal */
  constructor(options: DispatcherOptions) {
    this.#options = options;
  }

  /** @internal */
  setGuard(action: ActionDefinition, guard: ActionGuard): void {
    this.#guards.set(action, guard);
  }

  /** The response of a sub-request goes nowhere by itself: embed its body, or return it. */
  dispatch(request: ActionRequest): MaybePromise<HttpResponse> {
    if (request.parent && depthOf(request) > MAX_SUB_REQUEST_DEPTH) {
      throw mvcError('MVC_FORWARD_LOOP', `Sub-requests for ${nameOf(request)} are nested without end.`);
    }
    return this.#dispatch(request, new HttpResponse(), 0);
  }

  #dispatch(request: ActionRequest, response: HttpResponse, forwards: number): MaybePromise<HttpResponse> {
    const definition = this.#options.catalog.get(request);
    const context = new ActionContext(request, response, this.#options.services);
    return andThen(this.#options.createController(definition), (controller) =>
      this.#invoke(controller, definition, context, forwards),
    );
  }

  #invoke(
    controller: ActionController,
    definition: ControllerDefinition,
    context: ActionContext,
    forwards: number,
  ): MaybePromise<HttpResponse> {
    const { request, response } = context;
    const { signals } = this.#options;
    const call = this.#prepare(controller, definition, context);
    const before = signals.beforeControllerInvocation(request, response, controller);
    return andThen(isThenable(before) ? before.then(() => call.run()) : call.run(), (result) => {
      if (typeof response.body === 'object') holdUntilSent(response.body);
      return andThen(signals.afterControllerInvocation(request, response, controller), () => {
        if (result instanceof HttpResponse) return result;
        this.#checkForward(request, result, definition, forwards);
        return this.#dispatch(result, response, forwards + 1);
      });
    });
  }

  #prepare(controller: ActionController, definition: ControllerDefinition, context: ActionContext): ActionCall {
    const { request } = context;
    request.packageKey = definition.packageKey;
    request.subpackageKey = definition.subpackageKey;
    request.controllerName = definition.controllerName;
    const contentType = this.#negotiate(controller, context);
    const action = actionOf(definition, controller.attach(context));
    request.actionName = action.actionName;
    let binder = this.#binders.get(action);
    if (binder === undefined) this.#binders.set(action, (binder = this.#options.prepareBinder(action)));
    return new ActionCall(controller, action, context, binder, this.#guards.get(action), contentType);
  }

  #negotiate(controller: ActionController, { request, response }: ActionContext): string {
    const { formats } = this.#options;
    const offered = controller['supportedMediaTypes'];
    const contentType = offered ? formats.negotiate(request, offered) : formats.contentTypeOf(request.format);
    if (offered && offered.length > 1) response.headers.vary ??= 'Accept';
    if (request.isMainRequest) request.httpRequest.format = request.format;
    return contentType;
  }

  /** A forward that leads nowhere is the application's fault, where the same names in a URL would be a 404. */
  #checkForward(from: ActionRequest, to: ActionRequest, { facts }: ControllerDefinition, forwards: number): void {
    const place = { file: facts.file, line: facts.line };
    if (forwards >= MAX_FORWARDS) {
      const reason = `The request was forwarded ${MAX_FORWARDS} times, last from ${nameOf(from)} to ${nameOf(to)}.`;
      throw mvcError('MVC_FORWARD_LOOP', reason, { ...place, hint: 'Look for actions that forward to each other.' });
    }
    try {
      const target = this.#options.catalog.get(to);
      if (to.actionName !== 'index') actionOf(target, to.actionName);
    } catch (error) {
      const reason = `${nameOf(from)} forwards to ${nameOf(to)}, which does not exist.`;
      throw mvcError('MVC_TARGET_MISSING', reason, { ...place, hint: (error as MillraceError).hint });
    }
  }
}

function nameOf(request: ActionRequest): string {
  return `${request.controllerObjectName}.${request.actionName}Action()`;
}

function depthOf({ parent }: ActionRequest): number {
  return parent ? depthOf(parent) + 1 : 0;
}
