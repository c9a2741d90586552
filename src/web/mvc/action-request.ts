import { isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { HttpRequest } from '../../http/index.ts';
import type { ValidationResult } from '../validation/index.ts';
import type { FieldTree, Referrer } from '../mapping/index.ts';
import { controllerObjectNameOf, DEFAULT_ACTION, DEFAULT_CONTROLLER } from '../routing/index.ts';
import { mvcError } from './errors.ts';
import { linkArgumentsOf } from './submissions/posted-values.ts';

export interface ActionRequestOptions {
  readonly packageKey?: string | undefined;
  readonly subpackageKey?: string | undefined;
  readonly controllerName?: string | undefined;
  readonly actionName?: string | undefined;
  readonly format?: string | undefined;
  readonly argumentNamespace?: string | undefined;
  /** As they come from a route, query or form: `@action`, `__referrer` and `--widget` each go to their place. */
  readonly arguments?: Readonly<Dictionary> | undefined;
  /** @internal In place of the parent's. */
  readonly httpRequest?: HttpRequest | undefined;
}

/** What a request knows that shows a failed form again. */
export interface FormReturn {
  readonly referrer: Referrer;
  readonly submission: ActionRequest;
  /** What was wrong with the form, if it was not its arguments. */
  readonly failure: string | undefined;
}

/** A request for one action: the main request of an HTTP request, or a sub-request such as a widget's. */
export class ActionRequest {
  readonly httpRequest: HttpRequest;
  /** Undefined for the main request. */
  readonly parent: ActionRequest | undefined;
  /** The dispatcher corrects the case of these four names to that of the class and method. */
  packageKey: string;
  /** Such as `Admin\Reports`. */
  subpackageKey: string | undefined;
  controllerName: string;
  actionName: string;
  /** In lower case. */
  format: string;
  /** @internal Whether the format is only the default, so that the `Accept` header may choose another. */
  isFormatNegotiable: boolean;
  /** The argument of the parent that holds this request's arguments, such as `--paginate`. Empty for the main request. */
  argumentNamespace: string;
  /** As they were sent, before mapping. */
  readonly arguments: Dictionary = {};
  /** The arguments that start with two underscores, under their whole name: `__referrer`. */
  readonly internalArguments: Dictionary = {};
  /** The arguments that start with two dashes, under their name without the dashes. */
  readonly pluginArguments: Dictionary = {};
  /** What was typed, when this request shows a form again that failed validation. */
  submittedArguments: Dictionary | undefined = undefined;
  /** The errors of that form, by argument name and property path. */
  submittedValidationResults: ValidationResult | undefined = undefined;
  /** @internal The identifier of the stored entity that this form showed, or empty. */
  submittedIdentity: string | undefined = undefined;
  /** @internal Set on the request that goes back to the page of such a form. */
  returnsTo: FormReturn | undefined = undefined;
  /** @internal The fields of the form that was sent, once its signature is known to count here. */
  trustedFields: FieldTree | undefined = undefined;
  /** @internal Whether a route has led here, so that the middleware has seen this request. */
  isRouted = false;
  /** @internal */
  forwardedFrom: ActionRequest | undefined = undefined;

  constructor(parent: HttpRequest | ActionRequest, options: ActionRequestOptions = {}) {
    this.httpRequest = options.httpRequest ?? (parent instanceof HttpRequest ? parent : parent.httpRequest);
    this.parent = parent instanceof HttpRequest ? undefined : parent;
    this.packageKey = options.packageKey ?? '';
    this.subpackageKey = options.subpackageKey || undefined;
    this.controllerName = options.controllerName ?? DEFAULT_CONTROLLER;
    this.actionName = options.actionName ?? DEFAULT_ACTION;
    this.format = options.format?.toLowerCase() ?? 'html';
    this.isFormatNegotiable = options.format === undefined;
    this.argumentNamespace = options.argumentNamespace ?? '';
    if (options.arguments) this.addArguments(options.arguments);
  }

  get mainRequest(): ActionRequest {
    return this.parent?.mainRequest ?? this;
  }

  get isMainRequest(): boolean {
    return this.parent === undefined;
  }

  /** Such as `Acme\Blog\Admin\Controller\PostController`. */
  get controllerObjectName(): string {
    return controllerObjectNameOf(this);
  }

  /** @internal The arguments that a link may repeat, which leaves out what may be secret. */
  get linkArguments(): Dictionary {
    return this.returnsTo?.referrer.arguments ?? linkArgumentsOf(this, this.httpRequest, this.trustedFields);
  }

  /** A request whose arguments are those that this one has under the namespace. They win over the options. */
  createSubRequest(argumentNamespace: string, options: ActionRequestOptions = {}): ActionRequest {
    const request = new ActionRequest(this, { format: this.format, ...options, argumentNamespace });
    const sent = this.argument(argumentNamespace);
    if (isPlainObject(sent)) {
      // Whoever embeds a sub-request chooses its package; the client does not.
      const { '@package': _package, '@subpackage': _subpackage, ...rest } = sent;
      request.addArguments(options.packageKey === undefined ? sent : rest);
    }
    return request;
  }

  /** Any argument by its whole name: `page`, `__referrer` or `--paginate`. */
  argument(name: string): unknown {
    const isPlugin = name.startsWith('--');
    const values = isPlugin ? this.pluginArguments : name.startsWith('__') ? this.internalArguments : this.arguments;
    const key = isPlugin ? name.slice(2) : name;
    return Object.hasOwn(values, key) ? values[key] : undefined;
  }

  addArguments(values: Readonly<Dictionary>): void {
    for (const name in values) this.setArgument(name, values[name]);
  }

  setArgument(name: string, value: unknown): void {
    if (name === '__proto__' || name === '--__proto__') return;
    if (name[0] === '@') this.#setTarget(name, value);
    else if (name[0] === '_' && name[1] === '_') this.internalArguments[name] = value;
    else if (name[0] === '-' && name[1] === '-') this.pluginArguments[name.slice(2)] = value;
    else this.arguments[name] = value;
  }

  #setTarget(name: string, value: unknown): void {
    const text = value ?? '';
    if (typeof text !== 'string') throw mvcError('MVC_ARGUMENT_INVALID', `The argument "${name}" must be a string.`);
    if (name === '@subpackage') this.subpackageKey = text || undefined;
    else if (text === '') return;
    else if (name === '@package') this.packageKey = text;
    else if (name === '@controller') this.controllerName = text;
    else if (name === '@action') this.actionName = text;
    else if (name === '@format') {
      this.format = text.toLowerCase();
      this.isFormatNegotiable = false;
    }
  }
}
