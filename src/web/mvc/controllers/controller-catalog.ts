import { didYouMean } from '../../../base/errors/index.ts';
import { upperFirst, type Class } from '../../../base/values/index.ts';
import type { ClassFact, MethodFact } from '../../../core/reflection/index.ts';
import type { ActionRequest } from '../action-request.ts';
import { mvcError } from '../errors.ts';
import type { ActionController } from './action-controller.ts';

export interface ControllerSource {
  readonly type: Class<ActionController>;
  readonly facts: ClassFact;
  /** With the inherited ones. */
  readonly methods: readonly MethodFact[];
}

export interface ControllerAddress {
  readonly packageKey: string;
  readonly subpackageKey: string | undefined;
  readonly controllerName: string;
}

export interface ControllerDefinition extends ControllerAddress {
  readonly type: Class<ActionController>;
  readonly facts: ClassFact;
  /** By name in lower case. */
  readonly actions: ReadonlyMap<string, ActionDefinition>;
}

export interface ActionDefinition {
  readonly controller: ControllerDefinition;
  readonly actionName: string;
  readonly method: MethodFact;
  /** Those of `initializeAction` and `initialize<Name>Action` that the controller has. */
  readonly initializers: readonly string[];
}

const CONTROLLER_NAME = /^(?:(.+?)\\)??Controller\\(.+)Controller$/;
const ACTION_METHOD = /^(?!initialize(?:[A-Z]\w*)?Action$|errorAction$)(\w+)Action$/;

/** The application's controllers and their actions. Names are found in any case, as URLs spell them. */
export class ControllerCatalog {
  readonly all: readonly ControllerDefinition[];
  /** By controller name in lower case, so that a request builds no key. */
  readonly #byName = new Map<string, ControllerDefinition[]>();

  constructor(sources: readonly ControllerSource[]) {
    this.all = sources.flatMap((source) => defineController(source) ?? []);
    for (const controller of this.all) {
      const name = controller.controllerName.toLowerCase();
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), controller]);
    }
  }

  find({ packageKey, subpackageKey, controllerName }: ControllerAddress): ControllerDefinition | undefined {
    return this.#byName
      .get(controllerName.toLowerCase())
      ?.find((known) => isSameName(known.packageKey, packageKey) && isSameName(known.subpackageKey, subpackageKey));
  }

  get(request: ActionRequest): ControllerDefinition {
    const controller = this.find(request);
    if (controller) return controller;
    const objectName = request.controllerObjectName;
    const names = this.all.map(({ facts }) => facts.objectName);
    throw mvcError('MVC_NO_CONTROLLER', 'There is no controller for this address.', {
      hint: `No exported class ${objectName} extends ActionController. ${didYouMean(objectName, names) ?? ''}`.trim(),
    });
  }
}

function isSameName(one = '', other = ''): boolean {
  return one === other || one.toLowerCase() === other.toLowerCase();
}

export function actionOf(controller: ControllerDefinition, actionName: string): ActionDefinition {
  const action = controller.actions.get(actionName.toLowerCase());
  if (action) return action;
  const { file, line, objectName } = controller.facts;
  const names = [...controller.actions.values()].map((known) => known.actionName);
  throw mvcError('MVC_NO_ACTION', 'There is no action for this address.', {
    file,
    line,
    hint: `${objectName} has no public method ${actionName}Action. ${didYouMean(actionName, names) ?? ''}`.trim(),
  });
}

function defineController({ type, facts, methods }: ControllerSource): ControllerDefinition | undefined {
  const { packageKey, objectName } = facts;
  const [, subpackageKey, controllerName] = CONTROLLER_NAME.exec(objectName.slice(packageKey.length + 1)) ?? [];
  if (controllerName === undefined) return undefined;
  const actions = new Map<string, ActionDefinition>();
  const controller = { type, facts, packageKey, subpackageKey, controllerName, actions };
  for (const method of [...builtInMethodsOf(type, methods, facts.line), ...methods]) {
    const actionName = ACTION_METHOD.exec(method.name)?.[1];
    if (actionName === undefined || method.visibility !== 'public') continue;
    const initializers = ['initializeAction', `initialize${upperFirst(actionName)}Action`].filter(
      (name) => name in type.prototype,
    );
    actions.set(actionName.toLowerCase(), { controller, actionName, method, initializers });
  }
  return controller;
}

function builtInMethodsOf(type: Class, reflected: readonly MethodFact[], line: number): MethodFact[] {
  return (type as typeof ActionController).builtInActionMethods
    .filter((name) => !reflected.some((method) => method.name === name))
    .map((name) => ({
      name,
      visibility: 'public',
      async: false,
      parameters: [],
      returnType: { kind: 'unknown' },
      line,
    }));
}
