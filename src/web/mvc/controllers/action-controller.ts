import { STATUS_CODES } from 'node:http';
import { andThen, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { httpError, HttpResponse } from '../../../http/index.ts';
import { builtInError, type ValidationResult } from '../../validation/index.ts';
import { MappingConfiguration } from '../../mapping/index.ts';
import type { UriBuilder } from '../../routing/index.ts';
import type { ActionRequest } from '../action-request.ts';
import { forwardedRequest, splitTarget, type ActionTarget } from '../dispatch/forwarding.ts';
import { answerInvalidArguments } from '../dispatch/invalid-arguments.ts';
import { translateError } from '../error-translation.ts';
import { mvcError } from '../errors.ts';
import type { FlashMessageOptions } from '../flash-message-container.ts';
import type { View } from '../view.ts';
import type { ActionContext, ViewName } from './action-context.ts';

export interface RedirectOptions extends ActionTarget {
  /** Defaults to 303. */
  readonly status?: number | undefined;
  /** The fragment of the URI. */
  readonly section?: string | undefined;
}

/** The base of controllers. Each request gets its own instance, and each public `…Action` method is an action. */
export abstract class ActionController {
  /** @internal The framework's own controllers are not reflected, so they list their actions. These take no arguments. */
  static readonly builtInActionMethods: readonly string[] = [];
  /** The media types among which the `Accept` header chooses. Without a list, the format alone decides. */
  declare protected readonly supportedMediaTypes?: readonly string[];
  /** The view for each format, such as `{ json: JsonView }`. */
  declare protected readonly viewFormatToObjectNameMap?: Readonly<Dictionary<ViewName>>;
  /** The view for all other formats. Defaults to a Fluid template. */
  declare protected readonly defaultViewObjectName?: ViewName;
  #attached: ActionContext | undefined;

  /** Runs before every action, and before its arguments are mapped. A result ends the request as an action's does. */
  protected initializeAction?(): unknown;

  /** Runs when the view is first used. */
  protected initializeView?(view: View): void;

  protected get request(): ActionRequest {
    return this.#context.request;
  }

  /** Takes the status, headers and cookies. */
  protected get response(): HttpResponse {
    return this.#context.response;
  }

  protected get view(): View {
    const context = this.#context;
    if (context.view === undefined) {
      const preferred = ActionController.preferredViewOf(this, context.request.format);
      context.view = context.services.resolveView(context.request, preferred);
      this.initializeView?.(context.view);
    }
    return context.view;
  }

  /** A new one on each use. */
  protected get uriBuilder(): UriBuilder {
    return this.#context.services.uriBuilderFor(this.request);
  }

  /** What may be mapped onto an argument. Use it in `initialize…Action`. */
  protected mapping(argumentName: string): MappingConfiguration {
    return (this.#context.mapping ??= new MappingConfiguration()).forProperty(argumentName);
  }

  protected redirect(
    action: string,
    values: Dictionary = {},
    options: RedirectOptions = {},
  ): MaybePromise<HttpResponse> {
    const { packageKey, subpackageKey } = splitTarget(options);
    const uriBuilder = this.uriBuilder.setSection(options.section ?? '');
    const format = options.format ?? (this.request.isFormatNegotiable ? undefined : this.request.format);
    if (format !== undefined) uriBuilder.setFormat(format);
    const uri = uriBuilder.uriFor(action, values, options.controller, packageKey, subpackageKey);
    const response = andThen(uri, (built) => HttpResponse.redirect(built, options.status));
    // The dispatcher reports a failure. This keeps it from ending the process if the action throws first.
    if (isThenable(response)) response.catch(() => {});
    return (this.#context.outcome = response);
  }

  protected redirectToUri(uri: string | URL, status = 303): HttpResponse {
    return (this.#context.outcome = HttpResponse.redirect(String(uri), status));
  }

  /** Hands the request to another action, without a round trip to the client. */
  protected forward(action: string, values: Dictionary = {}, target: ActionTarget = {}): ActionRequest {
    return (this.#context.outcome = forwardedRequest(this.request, action, values, target));
  }

  /** Ends the request with an error page. The client sees the message if the status is below 500. */
  protected throwStatus(status: number, message = STATUS_CODES[status] ?? 'Error'): never {
    throw httpError('HTTP_STATUS', message, { status });
  }

  protected addFlashMessage(message: string, options?: FlashMessageOptions): void {
    this.#context.services.flashMessages.add(message, options);
  }

  /** Runs in place of an action whose arguments are invalid: shows their form again, or answers 400 with the errors. */
  protected errorAction(results: ValidationResult): unknown {
    const form = answerInvalidArguments(this.#context, results);
    const message = this.getErrorFlashMessage();
    if (message) this.#context.services.flashMessages.addTransientError(message);
    return form;
  }

  /** The flash message on a form that comes back with errors, or undefined for none. */
  protected getErrorFlashMessage(): string | undefined {
    const { request, services } = this.#context;
    return translateError(builtInError('formInvalid'), request.packageKey, services.translator).message;
  }

  /** @internal Gives the controller its request. */
  attach(context: ActionContext): void {
    this.#attached = context;
  }

  /** @internal The view that the controller asks for in a format. `Views.yaml` wins over it. */
  static preferredViewOf(controller: ActionController, format: string): ViewName | undefined {
    return controller.viewFormatToObjectNameMap?.[format] ?? controller.defaultViewObjectName;
  }

  get #context(): ActionContext {
    if (this.#attached) return this.#attached;
    throw mvcError('MVC_OUTSIDE_ACTION', `${this.constructor.name} has no request yet.`, {
      hint: 'Move the code from the constructor to initializeAction().',
    });
  }
}
