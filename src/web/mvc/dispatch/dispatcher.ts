import { MillraceError } from '../../../base/errors/index.ts';
import { andThen, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { holdUntilSent, HttpResponse } from '../../../http/index.ts';
import type { ArgumentBinder, ReferringPage } from '../../mapping/index.ts';
import type { ActionRequest, FormReturn } from '../action-request.ts';
import type { ActionResolver, ResolvedAction } from '../actions/action-resolver.ts';
import { ActionContext, type ControllerServices } from '../controllers/action-context.ts';
import type { ActionController } from '../controllers/action-controller.ts';
import type { ActionDefinition, ControllerDefinition } from '../controllers/controller-catalog.ts';
import { mvcError } from '../errors.ts';
import { ActionCall, type ActionGuard } from './action-call.ts';
import type { Admission } from './admission.ts';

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
  readonly resolver: ActionResolver;
  readonly admission: Admission;
  readonly services: ControllerServices;
  readonly prepareBinder: (action: ActionDefinition) => ArgumentBinder;
}

const MAX_FORWARDS = 99;
const MAX_SUB_REQUEST_DEPTH = 32;
const ARGUMENT_ERRORS = ['MAPPING_ARGUMENT_MISSING', 'MAPPING_NOT_ALLOWED', 'MVC_ARGUMENT_INVALID'];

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
    if (request.isRouted) return this.#resolve(request, response, forwards);
    if (request.returnsTo) return this.#goBack(request, request.returnsTo, response, forwards);
    return andThen(this.#options.admission.admitInner(request), () => this.#resolve(request, response, forwards));
  }

  /** Shows the page of a failed form again. */
  async #goBack(
    request: ActionRequest,
    way: FormReturn,
    response: HttpResponse,
    forwards: number,
  ): Promise<HttpResponse> {
    const { admission } = this.#options;
    const page = await admission.admitReturn(request, way);
    if (page instanceof HttpResponse) return page;
    try {
      await this.#judgeRoutedAction(page, request, way.referrer.page);
      return await this.#resolve(request, response, forwards);
    } catch (error) {
      // The page had needed a password or an upload. The visitor is told what was wrong with their form instead.
      const lacksInput = error instanceof MillraceError && ARGUMENT_ERRORS.includes(error.code);
      throw lacksInput ? admission.refusalOf(request) : error;
    }
  }

  /** The page's own action does not run where a sub-request or a forward after a POST has shown the form. */
  async #judgeRoutedAction(page: ActionRequest, showing: ActionRequest, referring: ReferringPage): Promise<void> {
    const { admission, resolver, services } = this.#options;
    if (referring.arguments === undefined || (referring.posted && resolver.isChosenByMethod(page))) return;
    page.addArguments(referring.arguments);
    const { controller, action } = await resolver.resolve(page);
    const guard = this.#guards.get(action);
    guard?.beforeMapping();
    if (guard?.beforeChanges === undefined || admission.isOwnPage(showing)) return;
    controller.attach(new ActionContext(page, new HttpResponse(), services));
    const { values, results } = await this.#binderFor(action).bind({ arguments: referring.arguments });
    if (results) throw admission.refusalOf(showing);
    await guard.beforeChanges(controller, values);
  }

  #resolve(request: ActionRequest, response: HttpResponse, forwards: number): MaybePromise<HttpResponse> {
    const context = new ActionContext(request, response, this.#options.services);
    return andThen(this.#options.resolver.resolve(request), (resolved) => this.#invoke(resolved, context, forwards));
  }

  #invoke(resolved: ResolvedAction, context: ActionContext, forwards: number): MaybePromise<HttpResponse> {
    const { controller, action } = resolved;
    const { request, response } = context;
    const { signals } = this.#options;
    const call = this.#prepare(resolved, context);
    const before = signals.beforeControllerInvocation(request, response, controller);
    return andThen(isThenable(before) ? before.then(() => call.run()) : call.run(), (result) => {
      if (typeof response.body === 'object') holdUntilSent(response.body);
      return andThen(signals.afterControllerInvocation(request, response, controller), () => {
        if (result instanceof HttpResponse) return result;
        this.#checkForward(request, result, action.controller, forwards);
        return this.#dispatch(result, response, forwards + 1);
      });
    });
  }

  #prepare({ controller, action, contentType, variesByAccept }: ResolvedAction, context: ActionContext): ActionCall {
    if (variesByAccept) context.response.headers.vary ??= 'Accept';
    controller.attach(context);
    return new ActionCall(controller, action, context, this.#binderFor(action), this.#guards.get(action), contentType);
  }

  #binderFor(action: ActionDefinition): ArgumentBinder {
    let binder = this.#binders.get(action);
    if (binder === undefined) this.#binders.set(action, (binder = this.#options.prepareBinder(action)));
    return binder;
  }

  /** A forward that leads nowhere is the application's fault, where the same names in a URL would be a 404. */
  #checkForward(from: ActionRequest, to: ActionRequest, { facts }: ControllerDefinition, forwards: number): void {
    const place = { file: facts.file, line: facts.line };
    if (forwards >= MAX_FORWARDS) {
      const reason = `The request was forwarded ${MAX_FORWARDS} times, last from ${nameOf(from)} to ${nameOf(to)}.`;
      throw mvcError('MVC_FORWARD_LOOP', reason, { ...place, hint: 'Look for actions that forward to each other.' });
    }
    try {
      this.#options.resolver.assertExists(to);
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
