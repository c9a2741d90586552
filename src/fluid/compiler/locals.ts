import { isOrdinaryName } from '../../base/values/index.ts';
import { Scope } from '../runtime/scope.ts';
import type { FunctionBuilder } from './function-builder.ts';

interface Level {
  /** Code for the object that holds the variables. */
  readonly values: string;
  /** The variables' names, if the template spells them all out. */
  readonly names?: ReadonlySet<string> | undefined;
  /** Code for the scope. A scope that nothing asks for is never made. */
  scope(): string;
}

/** The scopes around the node that is being compiled, as far as they belong to its function. */
export class Locals {
  readonly #levels: Level[] = [{ values: 'scope.values', scope: () => 'scope' }];

  constructor(private readonly builder: FunctionBuilder) {}

  get scope(): string {
    return this.#levels.at(-1)!.scope();
  }

  /** Code that reads a variable. */
  read(name: string): string {
    const level = this.#levels.findLast(({ names }) => names === undefined || names.has(name))!;
    const key = this.builder.constant(name);
    if (level.names) return `${level.values}[${key}]`;
    const lookUp = `${level.scope()}.get(${key})`;
    return isOrdinaryName(name) ? `${level.values}[${key}]??${lookUp}` : lookUp;
  }

  /** Compiles within a new scope, whose variables are in the local `values`. */
  within(values: string, names: readonly unknown[] | undefined, build: () => void): void {
    const outer = this.#levels.at(-1)!;
    const local = this.builder.local();
    const creation = this.builder.add('');
    const scope = (): string => {
      creation.code ||= `${local}=new ${this.builder.constant(Scope)}(${values},${outer.scope()},scope.frame)`;
      return local;
    };
    this.#levels.push({ values, scope, names: areOrdinaryNames(names) ? new Set(names) : undefined });
    build();
    this.#levels.pop();
  }
}

export function areOrdinaryNames(names: readonly unknown[] | undefined): names is string[] {
  return names?.every((name) => typeof name === 'string' && isOrdinaryName(name)) ?? false;
}
