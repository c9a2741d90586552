import { didYouMean } from '../base/errors/index.ts';
import { isForbiddenKey, type Dictionary } from '../base/values/index.ts';
import { describeValue } from '../php/index.ts';
import { isArrow, visible } from './arrows.ts';
import { eelError } from './errors.ts';

/** An object that says itself which of its methods an expression may call, wherever it is reached. */
export interface EelHelper {
  allowsCallOfMethod(method: string): boolean;
}

export interface EelContextOptions {
  /** Paths from the variables, such as `isPackage` or `request.getArgument`. A `*` stands for any one name. */
  readonly allowedMethods?: readonly string[];
}

/** What an expression can read, and which methods it can call: none, unless they are allowed. */
export class EelContext {
  readonly #allowedPaths: readonly (readonly string[])[];

  /** @param variables A plain object or an instance. Its own methods are called by their bare name. */
  constructor(
    readonly variables: object = {},
    { allowedMethods = [] }: EelContextOptions = {},
  ) {
    this.#allowedPaths = allowedMethods.map((path) => path.split('.'));
  }

  /**
   * @param path The names that lead from the variables to the method, or undefined from an arrow's parameter.
   * @internal
   */
  call(subject: unknown, method: string, parameters: unknown[], path: readonly string[] | undefined): unknown {
    if (subject === null) return null;
    const name = path?.join('.') ?? method;
    if (typeof subject !== 'object') {
      throw eelError('EEL_METHOD_UNKNOWN', `${name}() is called on ${describeValue(subject)}, which has no methods.`);
    }
    const implementation = methodOf(subject, method);
    if (!implementation) {
      const members = [...Object.keys(subject), ...Object.getOwnPropertyNames(Object.getPrototypeOf(subject) ?? {})];
      throw eelError('EEL_METHOD_UNKNOWN', `There is no method ${name}().`, { hint: didYouMean(method, members) });
    }
    if (!allowsItself(subject, method) && !(path && this.#allows(path))) {
      throw eelError('EEL_METHOD_NOT_ALLOWED', `The context does not allow a call of ${name}().`, {
        hint: 'List it in allowedMethods, or give its object an allowsCallOfMethod method.',
      });
    }
    return visible(Reflect.apply(implementation, subject, parameters));
  }

  #allows(path: readonly string[]): boolean {
    return this.#allowedPaths.some(
      (allowed) =>
        allowed.length === path.length && allowed.every((name, index) => name === '*' || name === path[index]),
    );
  }
}

/** An expression could add the answer to a copy of a map, so an arrow function's does not count. */
function allowsItself(subject: Partial<EelHelper>, method: string): boolean {
  const answer = subject.allowsCallOfMethod;
  return typeof answer === 'function' && !isArrow(answer) && subject.allowsCallOfMethod!(method) === true;
}

/** What every object inherits, such as `__defineGetter__`, leads out of the context and does not count. */
function methodOf(subject: object, name: string): Function | undefined {
  const member = isForbiddenKey(name) ? undefined : (subject as Dictionary)[name];
  return typeof member === 'function' && member !== (Object.prototype as Dictionary)[name] ? member : undefined;
}
