import { didYouMean } from '../../base/errors/index.ts';
import type { ParameterFact } from '../reflection/index.ts';
import type { AdvisableMethod } from './advisable-methods.ts';
import { aopError } from './errors.ts';

/** The rest of an advised call: further advice, and in the end the method. */
export type Invocation = (target: object, values: unknown[]) => unknown;

/** One call of an advised method, as advice sees it. */
export class JoinPoint<Target = object> {
  /** The object whose method was called. */
  readonly target: Target;
  /** By position. Changes reach the method. */
  readonly arguments: unknown[];
  /** What the method returned, or its promise gave. For `afterReturning` and `after` advice. */
  result: unknown = undefined;
  /** What the method threw. For `afterThrowing` and `after` advice. */
  error: unknown = undefined;
  readonly #method: AdvisableMethod;
  readonly #next: Invocation | undefined;

  /** @internal */
  constructor(method: AdvisableMethod, target: Target, values: unknown[], next?: Invocation) {
    this.target = target;
    this.arguments = values;
    this.#method = method;
    this.#next = next;
  }

  /** The object name of the advised class. */
  get className(): string {
    return this.#method.className;
  }

  get methodName(): string {
    return this.#method.facts.name;
  }

  /** A copy of the arguments, by the names of their parameters. */
  get namedArguments(): Record<string, unknown> {
    return Object.fromEntries(this.#method.facts.parameters.map(({ name }) => [name, this.getArgument(name)]));
  }

  hasArgument(name: string): boolean {
    return this.#method.facts.parameters.some((parameter) => parameter.name === name);
  }

  /** An argument that was left out gives its default, if that is a literal. A rest parameter gives an array. */
  getArgument<T = unknown>(name: string): T {
    const index = this.#indexOf(name);
    const parameter = this.#method.facts.parameters[index]!;
    if (parameter.rest) return this.arguments.slice(index) as T;
    return (this.arguments[index] === undefined ? literalDefaultOf(parameter) : this.arguments[index]) as T;
  }

  setArgument(name: string, value: unknown): void {
    const index = this.#indexOf(name);
    if (!this.#method.facts.parameters[index]!.rest) this.arguments[index] = value;
    else Object.assign(this.arguments, { length: index }).push(...(value as unknown[]));
  }

  /** In `around` advice: calls the method, through any further advice. It may be called again, or not at all. */
  proceed<T = unknown>(): T {
    if (this.#next) return this.#next(this.target as object, this.arguments) as T;
    throw aopError('JOIN_POINT_MISUSE', `Only around advice can proceed to ${this.className}->${this.methodName}().`);
  }

  #indexOf(name: string): number {
    const { parameters } = this.#method.facts;
    const index = parameters.findIndex((parameter) => parameter.name === name);
    if (index >= 0) return index;
    throw aopError('JOIN_POINT_MISUSE', `${this.className}->${this.methodName}() has no parameter "${name}".`, {
      hint:
        didYouMean(
          name,
          parameters.map((parameter) => parameter.name),
        ) ?? 'Ask hasArgument() first.',
    });
  }
}

function literalDefaultOf({ defaultText }: ParameterFact): unknown {
  if (defaultText === undefined) return undefined;
  if (/^-?\d[\d_.]*$/.test(defaultText)) return Number(defaultText.replaceAll('_', ''));
  try {
    return JSON.parse(defaultText.replaceAll(/'([^'"\\]*)'/g, '"$1"'));
  } catch {
    return undefined;
  }
}
