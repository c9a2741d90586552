import { asWarning, contained, type MillraceError, type Problem } from '../../../base/errors/index.ts';
import { annotationsOf, type Class } from '../../../base/values/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { reflection, type ClassFact, type Reflection } from '../../../core/reflection/index.ts';
import { controllerAddressOf } from '../../routing/index.ts';
import { actionNameOf, type ControllerDefinition } from '../controllers/controller-catalog.ts';
import { mvcError } from '../errors.ts';
import { controllerCatalog } from '../services.ts';
import { parameterProblems } from './parameter-problems.ts';
import { REST_ENTRY } from './rest-actions.ts';

/** These say that their member is meant to be an action. */
const ACTION_DECORATORS = ['route', 'mapRequestBody', 'skipCsrfProtection'];

/** What is written as an action and can never run. None of it keeps the other actions from running. */
export function actionProblems(kernel: Kernel): Problem[] {
  const classes = reflection(kernel);
  const controllers = controllerCatalog(kernel).all;
  const actions = controllers.flatMap((controller) => [...controller.actions.values()]);
  return [
    ...strayControllerProblems(controllers, classes),
    ...controllers.flatMap((controller) => memberProblems(controller, classes)),
    ...actions.flatMap((action) => parameterProblems(kernel, action)),
  ];
}

interface Explanation {
  readonly why: string;
  readonly hint: string;
}

function memberProblems(controller: ControllerDefinition, classes: Reflection): Problem[] {
  const { type, actions, isRest } = controller;
  const served = new Set(Array.from(actions.values(), ({ method }) => method.name));
  const decorated = decoratedMembersOf(type);
  const lookalikes = [...classes.methodsOf(type), ...classes.fieldsOf(type).filter(({ isFunction }) => isFunction)]
    .filter(({ name, visibility }) => visibility === 'public' && actionNameOf(name) !== undefined)
    .map(({ name }) => name);
  const problems = [...new Set([...decorated, ...lookalikes])]
    .filter((member) => !served.has(member))
    .map((member) => {
      const error = unreachable(controller, member, whyNoAction(controller, member, classes), classes);
      // Without a route, a member that is not named as an action, or is hidden, may be meant to be none.
      return lookalikes.includes(member) || hasRoute(type, member) ? contained(error) : asWarning(error);
    });
  const index = isRest ? actions.get(REST_ENTRY) : undefined;
  if (index === undefined) return problems;
  const why = 'in a RestController, the method of the request chooses the action for "index"';
  const hint = 'Name it listAction, or extend ActionController.';
  return [...problems, contained(unreachable(controller, index.method.name, { why, hint }, classes))];
}

function decoratedMembersOf(type: Class): string[] {
  return annotationsOf(type).flatMap(({ name, member }) => (member && ACTION_DECORATORS.includes(name) ? member : []));
}

function hasRoute(type: Class, member: string): boolean {
  return annotationsOf(type, 'route').some((annotation) => annotation.member === member);
}

function whyNoAction({ type, actions }: ControllerDefinition, member: string, classes: Reflection): Explanation {
  const method = classes.methodOf(type, member);
  if (method && method.visibility !== 'public') return { why: `it is ${method.visibility}`, hint: 'Make it public.' };
  const actionName = actionNameOf(member);
  if (actionName === undefined) {
    return { why: 'its name is not that of an action', hint: 'Name it …Action, but not initialize… or errorAction.' };
  }
  if (method) {
    const namesake = actions.get(actionName.toLowerCase())!.method.name;
    return { why: `${namesake}() differs from it only in case, which URLs ignore`, hint: 'Rename one of them.' };
  }
  if (classes.fieldsOf(type).some(({ name }) => name === member)) {
    return { why: 'it is a field, which no policy could protect', hint: `Write it as a method: ${member}() { … }.` };
  }
  if (member in type) return { why: 'it is static', hint: 'Remove "static".' };
  return {
    why: 'it comes from a mixin or from a class outside the packages, whose parameters are not known',
    hint: `Declare ${member}() in the controller, and call super.${member}() there.`,
  };
}

function unreachable(
  { type, facts, className }: ControllerDefinition,
  member: string,
  { why, hint }: Explanation,
  classes: Reflection,
): MillraceError {
  const places = classes
    .ancestryOf(type)
    .flatMap(({ file, methods, fields }) => [...methods, ...fields].map(({ name, line }) => ({ name, file, line })));
  const { file, line } = places.find(({ name }) => name === member) ?? facts;
  const name = `${className}.${member}()`;
  const subject = { kind: 'action', name } as const;
  return mvcError('MVC_ACTION_UNREACHABLE', `No request can reach ${name}: ${why}.`, { file, line, hint, subject });
}

/** The classes that are written as controllers and are none. */
function strayControllerProblems(controllers: readonly ControllerDefinition[], classes: Reflection): Problem[] {
  const served = new Set(controllers.flatMap(({ facts, className }) => [facts.objectName, className]));
  const extended = new Set(classes.all.map((facts) => facts.extends?.name));
  return classes.all.flatMap((facts) => {
    const { objectName, file, line } = facts;
    if (facts.kind !== 'class' || facts.abstract || extended.has(objectName)) return [];
    // A subclass of a controller may take its place through the Objects.yaml of another context.
    if (classes.ancestryOf(objectName).some((ancestor) => served.has(ancestor.objectName))) return [];
    const explanation = whyNoController(facts, classes);
    if (explanation === undefined) return [];
    const reason = `No request can reach the actions of ${objectName}: ${explanation.why}.`;
    const subject = { kind: 'class', name: objectName } as const;
    return contained(mvcError('MVC_ACTION_UNREACHABLE', reason, { file, line, hint: explanation.hint, subject }));
  });
}

function whyNoController({ objectName, packageKey, methods }: ClassFact, classes: Reflection): Explanation | undefined {
  const type = classes.classOf(objectName);
  const hasAddress = controllerAddressOf(objectName, packageKey) !== undefined;
  const hasActions = methods.some(({ name, visibility }) => visibility === 'public' && actionNameOf(name));
  if (classes.isSubtypeOf(objectName, 'Millrace\\ActionController')) {
    if (!hasActions) return undefined;
    if (type === undefined) return { why: 'it is not exported', hint: 'Write "export class".' };
    return {
      why: 'its name and folder are not those of a controller',
      hint: 'Name it …Controller and put it into a folder Controller, or make it abstract.',
    };
  }
  if (type === undefined || !hasAddress || annotationsOf(type, 'route').length === 0) return undefined;
  return { why: 'it does not extend ActionController', hint: 'Write "extends ActionController".' };
}
