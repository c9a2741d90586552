import { MillraceError, type SourceLocation } from '../../../base/errors/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { weaver } from '../../../core/aop/index.ts';
import { HttpResponse, type HttpRequest } from '../../../http/index.ts';
import {
  explainMatch,
  mayNameTarget,
  methodOverrideMiddleware,
  refuseWrongMethod,
  router,
  type Explanation,
  type RouteValues,
} from '../../../web/routing/index.ts';
import {
  ActionController,
  actionResolver,
  formats,
  mainRequestOf,
  signatureOf,
  type ActionDefinition,
  type ActionPrivilege,
  type ActionRequest,
  type ActionSignature,
} from '../../../web/mvc/index.ts';
import { tryArguments } from './argument-trial.ts';
import { explainView, type ExplainedView } from './view-explanation.ts';

export interface ExplainedAction extends SourceLocation {
  readonly className: string;
  readonly methodName: string;
  readonly format: string;
  readonly parameters: readonly { readonly name: string; readonly optional: boolean; readonly sent: unknown }[];
}

export interface ExplainedAdvice extends SourceLocation {
  readonly kind: string;
  readonly name: string;
  readonly expression: string | undefined;
  readonly isConditional: boolean;
}

/** The way of one request, as far as it gets. */
export interface RequestExplanation {
  readonly request: { readonly method: string; readonly path: string };
  readonly routing: Explanation<RouteValues>;
  readonly action?: ExplainedAction;
  readonly signature?: ActionSignature;
  readonly privileges?: readonly ActionPrivilege[];
  readonly advice?: readonly ExplainedAdvice[];
  readonly view?: ExplainedView;
  /** The error that the server answers with, in place of calling an action. */
  readonly obstacle?: Pick<MillraceError, 'code' | 'status' | 'reason' | 'hint'>;
}

const ADVICE_ORDER = ['before', 'around', 'afterReturning', 'afterThrowing', 'after'];

type Draft = { -readonly [Key in keyof RequestExplanation]: RequestExplanation[Key] };

/** Takes the server's steps up to the call of the action, which it leaves out. It needs an execution. */
export async function explainRequest(kernel: Kernel, httpRequest: HttpRequest): Promise<RequestExplanation> {
  const { method, path } = httpRequest;
  const draft: Draft = { request: { method, path }, routing: { passedOver: [] } };
  try {
    await explainRouting(kernel, httpRequest, draft);
    await explainDispatch(kernel, mainRequestOf(httpRequest, formats(kernel)), draft);
  } catch (error) {
    // Until there is an action to show, a fault is better told whole, as the command's own error.
    if (!(error instanceof MillraceError) || (error.status >= 500 && !draft.action)) throw error;
    const { code, status, reason, hint } = error;
    draft.obstacle = { code, status, reason, hint };
  }
  return draft;
}

async function explainRouting(kernel: Kernel, request: HttpRequest, draft: Draft): Promise<void> {
  await methodOverrideMiddleware(kernel).process(request, () => new HttpResponse());
  draft.request = { method: request.method, path: request.path };
  draft.routing = await explainMatch(router(kernel), request, mayNameTarget(request.queryString) ? request.query : {});
  request.routeValues = draft.routing.result;
  if (request.routeValues === undefined) await refuseWrongMethod(router(kernel), request);
}

async function explainDispatch(kernel: Kernel, request: ActionRequest, draft: Draft): Promise<void> {
  const resolved = await actionResolver(kernel).resolve(request);
  const { controller, action } = resolved;
  const signature = await signatureOf(kernel, action, controller);
  draft.view = explainView(kernel, request, ActionController.preferredViewOf(controller, request.format));
  draft.action = describeAction(signature, request);
  draft.signature = signature;
  draft.privileges = signature.privileges;
  draft.advice = adviceAround(kernel, action);
  // A guard comes first, and its answer depends on who asks.
  if (signature.privileges.length === 0) await tryArguments(kernel, resolved, request);
}

function describeAction(signature: ActionSignature, request: ActionRequest): ExplainedAction {
  const { className, methodName, file, line } = signature;
  const parameters = signature.parameters.map(({ name, isRequired }) => ({
    name,
    optional: !isRequired,
    sent: request.argument(name),
  }));
  return { className, methodName, file, line, format: request.format, parameters };
}

function adviceAround(kernel: Kernel, { controller, method }: ActionDefinition): ExplainedAdvice[] {
  const listings = weaver(kernel).list();
  const applied = weaver(kernel).adviceOn(controller.type, method.name);
  return ADVICE_ORDER.flatMap((kind) => applied.filter((advice) => advice.kind === kind)).map(
    ({ kind, name, match }) => {
      const pointcut = listings.find((listing) => listing.kind === kind && listing.name === name)?.pointcut;
      return { kind, name, expression: pointcut?.expression, isConditional: match !== true, ...pointcut?.location };
    },
  );
}
