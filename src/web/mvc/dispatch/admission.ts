import { isDeepStrictEqual } from 'node:util';
import type { MaybePromise } from '../../../base/async/index.ts';
import { currentHttpRequest, type HttpResponse } from '../../../http/index.ts';
import type { Router } from '../../routing/index.ts';
import { ActionRequest, type FormReturn } from '../action-request.ts';
import type { ActionResolver } from '../actions/action-resolver.ts';
import { methodsOfRoutesTo } from '../actions/action-routes.ts';
import type { ActionDefinition } from '../controllers/controller-catalog.ts';
import { mvcError } from '../errors.ts';
import type { FormSubmissions } from '../submissions/form-submissions.ts';
import { targetNamesIn } from '../submissions/form-targets.ts';
import { PageRequest } from '../submissions/page-request.ts';
import { invalidArguments } from './invalid-arguments.ts';
import type { PageMiddleware } from './page-middleware.ts';
import type { RequestGuard } from './request-guard.ts';

export interface AdmissionOptions {
  readonly resolver: ActionResolver;
  readonly submissions: FormSubmissions;
  readonly router: () => Router;
  readonly guard: () => RequestGuard;
  readonly middleware: () => PageMiddleware;
}

/** Takes a request that no route has led to its action through the guards of one that has. */
export class Admission {
  readonly #methods = new Map<ActionDefinition, ReadonlySet<string>>();

  constructor(private readonly options: AdmissionOptions) {}

  /** For a forward or a sub-request. */
  admitInner(request: ActionRequest): MaybePromise<void> {
    // A command has no method and no visitor.
    if (currentHttpRequest.get() === undefined) return undefined;
    const { resolver, guard } = this.options;
    const { method, isSafe } = request.httpRequest;
    resolver.correctNames(request);
    const allow = isSafe ? [...this.#methodsOf(request)] : [];
    if (allow.length > 0 && !allow.includes('GET') && !allow.includes(method)) {
      const hint = `The routes to ${request.controllerObjectName}.${request.actionName}Action() take only ${allow.join(', ')}.`;
      throw Object.assign(mvcError('MVC_METHOD_NOT_ALLOWED', `This address does not answer ${method}.`, { hint }), {
        allow,
      });
    }
    return guard().checkInner(request);
  }

  /** For the way back to a failed form. Gives the main request of a GET of its page, or a middleware's refusal. */
  async admitReturn(
    request: ActionRequest,
    { referrer, submission }: FormReturn,
  ): Promise<ActionRequest | HttpResponse> {
    const { resolver, submissions, router, guard, middleware } = this.options;
    const { httpRequest } = request;
    const { hostname, target, posted } = referrer.page;
    if (!(await submissions.isInScope(referrer.scope, submission))) throw this.refusalOf(request);
    const early = await middleware().beforeRouting(PageRequest.asReceived(submission.httpRequest, referrer.page));
    if (early) return this.#refusalBy(early, request);
    const matched = await router().match(httpRequest, httpRequest.query);
    const isSameRoute = matched !== undefined && isDeepStrictEqual(targetNamesIn(matched), target);
    httpRequest.routeValues = isSameRoute ? matched : target;
    const page = new ActionRequest(httpRequest, { arguments: httpRequest.routeValues });
    resolver.correctNames(page);

    const answersGet = posted
      ? isSameRoute && !resolver.isChosenByMethod(page)
      : isSameRoute || hostname === httpRequest.hostname;
    const methods = this.#methodsOf(request);
    const isPostOnly = methods.size > 0 && !methods.has('GET');
    if (isPostOnly || !(answersGet || this.isOwnPage(request))) throw this.refusalOf(request);
    await guard().checkPage(page);
    const late = await middleware().afterRouting(httpRequest);
    if (late) return this.#refusalBy(late, request);
    await this.admitInner(request);
    return page;
  }

  /** Whether the way back leads to an ordinary page, to which an action that was posted to had forwarded. */
  isOwnPage(request: ActionRequest): boolean {
    return request.returnsTo?.referrer.page.posted === 'forwarded' && this.#methodsOf(request).has('GET');
  }

  /** The answer to a failed form whose page cannot be shown again. */
  refusalOf(request: ActionRequest): Error {
    const results = request.submittedValidationResults;
    if (results) return invalidArguments(results);
    const hint = 'The page of the form cannot be shown again.';
    return mvcError('MVC_ARGUMENT_INVALID', request.returnsTo?.failure ?? 'The form is not valid.', { hint });
  }

  /** A success, such as a page from a cache, would tell the visitor that their form has been accepted. */
  #refusalBy(answer: HttpResponse, request: ActionRequest): HttpResponse {
    if (answer.status < 300) throw this.refusalOf(request);
    return answer;
  }

  /** Empty for an action without a route. */
  #methodsOf(request: ActionRequest): ReadonlySet<string> {
    const action = this.options.resolver.predict(request);
    if (action === undefined) return new Set();
    if (!this.#methods.has(action)) this.#methods.set(action, methodsOfRoutesTo(action, this.options.router().routes));
    return this.#methods.get(action)!;
  }
}
