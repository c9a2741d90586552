import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { currentExecution } from '../../../base/execution/index.ts';
import { currentHttpRequest } from '../../../http/index.ts';
import { routingError } from '../errors.ts';
import { intoNamespaces, namespacesOf, withRequestValues, type RoutableRequest } from '../routable-request.ts';
import { mergeValues, withoutValueAt, type RouteValues } from '../route-values.ts';
import type { Router } from '../router.ts';
import { unresolvedError } from './resolve-diagnosis.ts';
import { encodeFragment } from './uri-encoding.ts';

const NO_ARGUMENTS: Readonly<Dictionary> = Object.freeze({});
const NO_NAMES: readonly string[] = Object.freeze([]);

/** Builds the URIs of actions. Options stay set until `reset`. */
export class UriBuilder {
  request: RoutableRequest | undefined;
  /** Added to every URI, outside the request's argument namespace. */
  arguments = NO_ARGUMENTS;
  section = '';
  format: string | undefined = undefined;
  createAbsoluteUri = false;
  /** Whether the request's own arguments are kept. */
  addQueryString = false;
  argumentsToBeExcludedFromQueryString = NO_NAMES;
  /** The route values of the latest URI. */
  lastArguments = NO_ARGUMENTS;
  readonly #router: Router;
  readonly #configuredBaseUri: string | undefined;

  /** @internal */
  constructor(router: Router, configuredBaseUri?: string, request?: RoutableRequest) {
    this.#router = router;
    this.#configuredBaseUri = configuredBaseUri;
    this.request = request;
  }

  /** Also resets the options. */
  setRequest(request: RoutableRequest): this {
    this.request = request;
    return this.reset();
  }

  setArguments(values: Readonly<Dictionary>): this {
    this.arguments = values;
    return this;
  }

  setSection(section: string): this {
    this.section = section;
    return this;
  }

  setFormat(format: string | undefined): this {
    this.format = format?.toLowerCase();
    return this;
  }

  setCreateAbsoluteUri(createAbsoluteUri: boolean): this {
    this.createAbsoluteUri = createAbsoluteUri;
    return this;
  }

  setAddQueryString(addQueryString: boolean): this {
    this.addQueryString = addQueryString;
    return this;
  }

  setArgumentsToBeExcludedFromQueryString(names: readonly string[]): this {
    this.argumentsToBeExcludedFromQueryString = names;
    return this;
  }

  /** Clears the options and keeps the request. */
  reset(): this {
    this.arguments = NO_ARGUMENTS;
    this.section = '';
    this.format = undefined;
    this.createAbsoluteUri = this.addQueryString = false;
    this.argumentsToBeExcludedFromQueryString = NO_NAMES;
    return this;
  }

  /** Controller and package default to the request's. So does the subpackage, unless a package is given. */
  uriFor(
    actionName: string,
    actionArguments: Readonly<Dictionary> = NO_ARGUMENTS,
    controllerName?: string | null,
    packageKey?: string | null,
    subpackageKey?: string | null,
  ): MaybePromise<string> {
    const { request } = this;
    const subpackage = subpackageKey || (packageKey ? undefined : request?.subpackageKey);
    const values: RouteValues = Object.assign({}, actionArguments);
    values['@action'] = required(actionName, 'action');
    values['@controller'] = required(controllerName || request?.controllerName, 'controller');
    values['@package'] = required(packageKey || request?.packageKey, 'package');
    if (subpackage) values['@subpackage'] = subpackage.toLowerCase();
    if (this.format) values['@format'] = this.format;
    if (request?.parent === undefined) return this.build(values);

    const namespaces = namespacesOf(request);
    const merged = this.#complete(intoNamespaces(values, namespaces));
    // The subpackage of the sub-request is not that of a target which has none.
    return this.#resolve('@subpackage' in values ? merged : withoutValueAt(merged, [...namespaces, '@subpackage']));
  }

  /** Builds a URI from route values as they are given: `@package`, `@controller`, `@action` and arguments. */
  build(values: Readonly<Dictionary> = NO_ARGUMENTS): MaybePromise<string> {
    return this.#resolve(this.#complete(values));
  }

  #complete(given: RouteValues): RouteValues {
    const { request, addQueryString } = this;
    const values = this.arguments === NO_ARGUMENTS ? given : mergeValues(this.arguments, given);
    if (request === undefined || (request.parent === undefined && !addQueryString)) return values;
    return withRequestValues(values, request, addQueryString ? this.argumentsToBeExcludedFromQueryString : undefined);
  }

  #resolve(values: RouteValues): MaybePromise<string> {
    const { section } = this;
    const httpRequest = this.request?.httpRequest ?? currentHttpRequest.get();
    this.lastArguments = values;
    const uri = this.#router.resolve(values, {
      baseUri: this.#configuredBaseUri ?? httpRequest?.baseUri ?? currentExecution()?.baseUri,
      absolute: this.createAbsoluteUri,
      routeParameters: httpRequest?.routeParameters,
    });
    if (isThenable(uri)) return uri.then((resolved) => this.#finish(resolved, section, values));
    return this.#finish(uri, section, values);
  }

  #finish(uri: string | undefined, section: string, values: RouteValues): string {
    if (uri === undefined) throw unresolvedError(this.#router.routes, values);
    return section === '' ? uri : `${uri}#${encodeFragment(section)}`;
  }
}

function required(name: string | undefined, what: string): string {
  if (name) return name.toLowerCase();
  throw routingError('URI_ARGUMENT_INVALID', `The link names no ${what}.`, {
    hint: 'A link needs an action. Outside of a request it needs a controller and a package too.',
  });
}
