import { annotate, type Dictionary } from '../../base/values/index.ts';
import type { ValidatorReference } from './validator.ts';

/** The validator's options, and the groups in which it runs. */
export interface ValidateOptions extends Dictionary {
  /** Defaults to `['Default']`. */
  readonly validationGroups?: readonly string[];
}

/** What one `@validate` says. */
export interface Rule {
  readonly validator: ValidatorReference;
  readonly options: Dictionary;
  readonly groups: readonly string[];
  /** On a method: the argument's name, or a path into it. */
  readonly argument?: string;
  /** On a field or getter. It reaches `#private` ones too. */
  readonly read?: (object: object) => unknown;
}

type PropertyContext = ClassFieldDecoratorContext | ClassGetterDecoratorContext | ClassAccessorDecoratorContext;

/** Validates a field or getter or, on a class, the object as a whole. */
export function validate(
  validator: ValidatorReference,
  options?: ValidateOptions,
): (target: unknown, context: PropertyContext | ClassDecoratorContext) => void;
/** Validates an argument of an action, or a path into it such as `post.title`. */
export function validate(
  argument: string,
  validator: ValidatorReference,
  options?: ValidateOptions,
): (target: unknown, context: ClassMethodDecoratorContext) => void;
export function validate(...parameters: unknown[]): (target: unknown, context: DecoratorContext) => void {
  return (_target, context) => {
    const isMethod = context.kind === 'method';
    const [validator, allOptions = {}] = parameters.slice(isMethod ? 1 : 0) as [ValidatorReference, ValidateOptions?];
    const { validationGroups: groups = ['Default'], ...options } = allOptions;
    const argument = isMethod ? String(parameters[0]) : undefined;
    const read = !isMethod && 'access' in context && 'get' in context.access ? context.access.get : undefined;
    annotate(context, 'validate', { validator, options, groups, argument, read } satisfies Rule);
  };
}

/** Leaves the object in a field unvalidated. The field's own validators still run. */
export function ignoreValidation(): (target: unknown, context: PropertyContext) => void;
/** Leaves these arguments of an action unvalidated. */
export function ignoreValidation(
  ...argumentNames: [string, ...string[]]
): (target: unknown, context: ClassMethodDecoratorContext) => void;
export function ignoreValidation(...argumentNames: string[]): (target: unknown, context: DecoratorContext) => void {
  return (_target, context) => annotate(context, 'ignoreValidation', argumentNames);
}

/** The groups that an action validates, in place of `Default` and `Controller`. */
export function validationGroups(...groups: string[]): (target: unknown, context: ClassMethodDecoratorContext) => void {
  return (_target, context) => annotate(context, 'validationGroups', groups);
}
