import { MillraceError, type SourceLocation } from '../../../base/errors/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { weaver } from '../../../core/aop/index.ts';
import type { HttpRequest } from '../../../http/index.ts';
import { explainMatch, router, type Explanation, type RouteValues } from '../../../web/routing/index.ts';
import {
  actionOf,
  ActionRequest,
  controllerCatalog,
  formats,
  type ActionContext,
  type ActionController,
  type ActionDefinition,
} from '../../../web/mvc/index.ts';
import { explainPrivileges, type ExplainedPrivilege } from './privileges.ts';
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
  readonly privileges?: readonly ExplainedPrivilege[];
  readonly advice?: readonly ExplainedAdvice[];
  readonly view?: ExplainedView;
  /** Why the request would get no further than its route. */
  readonly obstacle?: Pick<MillraceError, 'code' | 'status' | 'reason' | 'hint'>;
}

const ADVICE_ORDER = ['before', 'around', 'afterReturning', 'afterThrowing', 'after'];

/** Matches the request and creates its controller, but calls no action and renders nothing. It needs a scope. */
export async function explainRequest(kernel: Kernel, httpRequest: HttpRequest): Promise<RequestExplanation> {
  const routing = await explainMatch(router(kernel), httpRequest, httpRequest.query);
  const routed = { request: { method: httpRequest.method, path: httpRequest.path }, routing };
  if (routing.result === undefined) return routed;
  try {
    return { ...routed, ...(await explainDispatch(kernel, actionRequestOf(httpRequest, routing.result))) };
  } catch (error) {
    if (!(error instanceof MillraceError) || error.status >= 500) throw error;
    return { ...routed, obstacle: { code: error.code, status: error.status, reason: error.reason, hint: error.hint } };
  }
}

function actionRequestOf(httpRequest: HttpRequest, routeValues: RouteValues): ActionRequest {
  const sent = Object.entries(httpRequest.query).filter(([name]) => !name.startsWith('@') || name === '@format');
  return new ActionRequest(httpRequest, { arguments: { ...Object.fromEntries(sent), ...routeValues } });
}

async function explainDispatch(kernel: Kernel, request: ActionRequest): Promise<Partial<RequestExplanation>> {
  const definition = controllerCatalog(kernel).get(request);
  const { packageKey, subpackageKey, controllerName, facts } = definition;
  Object.assign(request, { packageKey, subpackageKey, controllerName });
  // The media types, the view and, for REST, the action are chosen by fields of the instance.
  const controller = await objectManager(kernel).getAsync<ActionController>(facts.objectName);
  const offered = controller['supportedMediaTypes'];
  if (offered) formats(kernel).negotiate(request, offered);
  else formats(kernel).contentTypeOf(request.format);
  const action = actionOf(definition, controller.attach({ request } as ActionContext));
  request.actionName = action.actionName;
  const preferred = controller['viewFormatToObjectNameMap']?.[request.format] ?? controller['defaultViewObjectName'];
  const described = describeAction(kernel, action, request);
  return {
    action: described,
    privileges: explainPrivileges(kernel, described.className, described.methodName),
    advice: adviceAround(kernel, action),
    view: explainView(kernel, request, preferred),
  };
}

function describeAction(kernel: Kernel, action: ActionDefinition, request: ActionRequest): ExplainedAction {
  const { controller, method } = action;
  const classes = reflection(kernel);
  const owner = classes
    .ancestryOf(controller.type)
    .find(({ methods }) => methods.some((own) => own.line === method.line && own.name === method.name));
  return {
    className: classes.nameOf(controller.type) ?? controller.facts.objectName,
    methodName: method.name,
    file: (owner ?? controller.facts).file,
    line: method.line,
    format: request.format,
    parameters: method.parameters.map(({ name, optional }) => ({ name, optional, sent: request.argument(name) })),
  };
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
