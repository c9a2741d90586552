import { didYouMean } from '../../../base/errors/index.ts';
import { upperFirst, type Class } from '../../../base/values/index.ts';
import type { ClassFact, FieldFact, MethodFact } from '../../../core/reflection/index.ts';
import { controllerAddressOf, type ControllerAddress } from '../../routing/index.ts';
import type { ActionRequest } from '../action-request.ts';
import { mvcError } from '../errors.ts';
import type { ActionController } from './action-controller.ts';
import { RestController } from './rest-controller.ts';

export interface ControllerSource {
  readonly type: Class<ActionController>;
  readonly facts: ClassFact;
  /** The class that serves, and those that it extends. Objects.yaml may have put it in the place of `facts`. */
  readonly ancestry: readonly ClassFact[];
  /** With the inherited ones. */
  readonly methods: readonly MethodFact[];
  readonly fields: readonly FieldFact[];
}

export interface ControllerDefinition extends ControllerAddress {
  readonly type: Class<ActionController>;
  readonly facts: ClassFact;
  /** The object name of `type`, by which the policy and pointcuts know it. */
  readonly className: string;
  readonly isRest: boolean;
  /** By name in lower case. */
  readonly actions: ReadonlyMap<string, ActionDefinition>;
}

export interface ActionDefinition {
  readonly controller: ControllerDefinition;
  readonly actionName: string;
  readonly method: MethodFact;
  /** Where the method is written, which may be in a parent class. */
  readonly file: string;
  /** Those of `initializeAction` and `initialize<Name>Action` that the controller has. */
  readonly initializers: readonly string[];
}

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

/** The action that a public method of this name is, if it is one. */
export function actionNameOf(methodName: string): string | undefined {
  return ACTION_METHOD.exec(methodName)?.[1];
}

function defineController(source: ControllerSource): ControllerDefinition | undefined {
  const { type, facts, ancestry, methods } = source;
  const address = controllerAddressOf(facts.objectName, facts.packageKey);
  if (address === undefined) return undefined;
  const actions = new Map<string, ActionDefinition>();
  const className = (ancestry[0] ?? facts).objectName;
  const isRest = type.prototype instanceof RestController;
  const controller = { ...address, type, facts, className, isRest, actions };
  for (const method of [...builtInMethodsOf(type, methods, facts.line), ...methods]) {
    const actionName = actionNameOf(method.name);
    if (actionName === undefined || method.visibility !== 'public') continue;
    const { file } = ancestry.find((owner) => owner.methods.some(({ name }) => name === method.name)) ?? facts;
    const initializers = initializersOf(actionName, source);
    actions.set(actionName.toLowerCase(), { controller, actionName, method, file, initializers });
  }
  return controller;
}

function initializersOf(actionName: string, { type, fields }: ControllerSource): string[] {
  const names = ['initializeAction', `initialize${upperFirst(actionName)}Action`];
  const isFunctionField = (name: string): boolean => fields.some((field) => field.name === name && field.isFunction);
  return names.filter((name) => name in type.prototype || isFunctionField(name));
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
