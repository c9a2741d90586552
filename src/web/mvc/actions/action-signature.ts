import type { SourceLocation } from '../../../base/errors/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import type { TypeFact } from '../../../core/reflection/index.ts';
import { describeParameters, type ActionParameter } from '../../mapping/index.ts';
import { router, type ControllerAddress, type Route } from '../../routing/index.ts';
import type { ActionController } from '../controllers/action-controller.ts';
import type { ActionDefinition } from '../controllers/controller-catalog.ts';
import { controllerFactory } from '../services.ts';
import { methodsLeadingTo } from './action-routes.ts';

export interface ActionRoute {
  readonly uriPattern: string;
  /** Those that lead to this action. Empty means any. */
  readonly httpMethods: readonly string[];
  /** The arguments that the path carries. */
  readonly pathArguments: readonly string[];
  readonly origin: SourceLocation;
}

export interface ActionPrivilege extends SourceLocation {
  readonly privilegeTarget: string;
  readonly parameters: Readonly<Dictionary<string>>;
  readonly matcher: string;
  readonly isConditional: boolean;
  /** The roles that have this permission themselves or through a parent. */
  readonly grantedTo: readonly string[];
  readonly deniedTo: readonly string[];
}

/** What the security module says about an action. */
export interface ActionProtection {
  readonly privileges: readonly ActionPrivilege[];
  readonly skipsCsrfProtection: boolean;
}

/** What the source and the configuration say about an action, as plain data. */
export interface DeclaredSignature extends ControllerAddress, ActionProtection {
  readonly actionName: string;
  readonly className: string;
  readonly methodName: string;
  readonly file: string;
  readonly line: number;
  readonly doc: string | undefined;
  readonly parameters: readonly ActionParameter[];
  readonly returnType: TypeFact;
  /** In the order in which they are tried. */
  readonly routes: readonly ActionRoute[];
}

/** With what only an instance of the controller can tell. */
export interface ActionSignature extends DeclaredSignature {
  /** Those among which `Accept` chooses. Undefined where the format alone decides. */
  readonly mediaTypes: readonly string[] | undefined;
}

/** Runs none of the application's code. */
export function declaredSignatureOf(kernel: Kernel, action: ActionDefinition): DeclaredSignature {
  const { controller, actionName, method, file } = action;
  const { packageKey, subpackageKey, controllerName, className } = controller;
  return {
    packageKey,
    subpackageKey,
    controllerName,
    actionName,
    className,
    methodName: method.name,
    file,
    line: method.line,
    doc: method.doc,
    parameters: describeParameters(controller.type, method),
    returnType: method.returnType,
    routes: router(kernel).routes.flatMap((route) => routeTo(action, route) ?? []),
    ...kernel.contribution('actionProtection')(action),
  };
}

/** Creates the controller unless one is given, and so needs an execution. */
export async function signatureOf(
  kernel: Kernel,
  action: ActionDefinition,
  given?: ActionController,
): Promise<ActionSignature> {
  const controller = given ?? (await controllerFactory(kernel)(action.controller));
  return { ...declaredSignatureOf(kernel, action), mediaTypes: controller['supportedMediaTypes'] };
}

function routeTo(action: ActionDefinition, route: Route): ActionRoute | undefined {
  const httpMethods = methodsLeadingTo(action, route);
  if (httpMethods === undefined) return undefined;
  const parts = route.steps.flatMap((step) => (step.kind === 'dynamic' ? step.valuePath[0]! : []));
  const pathArguments = [...new Set(parts)].filter((name) => !name.startsWith('@'));
  return { uriPattern: route.uriPattern, httpMethods, pathArguments, origin: route.origin };
}
