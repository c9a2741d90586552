import { MillraceError } from '../../base/errors/index.ts';
import type { Definition } from './definitions.ts';
import { objectsError } from './errors.ts';
import { injectionsOf, prerequisitesOf, type Injection } from './injection-plan.ts';
import type { InjectionPlanner } from './injection-planner.ts';

/** Follows the dependencies of objects without creating any, and collects what would go wrong. */
export class DependencyCheck {
  readonly #problems = new Map<unknown, MillraceError>();
  readonly #reached = new Set<Definition>();
  readonly #acyclic = new Set<Definition>();

  constructor(private readonly planner: InjectionPlanner) {}

  get problems(): MillraceError[] {
    return [...this.#problems.values()];
  }

  /** Checks an object that the object manager will create. */
  checkObject(definition: Definition, dependents: readonly Definition[] = []): void {
    if (this.#reached.has(definition)) return;
    this.#reached.add(definition);
    this.#findCycles([definition]);
    this.#follow(injectionsOf(this.planner.planOf(definition)), [...dependents, definition]);
  }

  /** Checks a class that may only ever be made with `new`, so that its constructor is its own affair. */
  checkMembers(definition: Definition): void {
    const { fields, calls, assignments, arguments: all } = this.planner.planOf(definition);
    const configured = all.filter(({ location }) => /\.ya?ml$/.test(location.file ?? ''));
    this.#follow([...configured, ...fields, ...calls, ...assignments], [definition]);
  }

  circleBelow(definition: Definition): MillraceError | undefined {
    this.#findCycles([definition]);
    return this.problems[0];
  }

  #follow(injections: readonly Injection[], chain: readonly Definition[]): void {
    for (const injection of injections) {
      const { supply, location, label } = injection;
      if (supply.kind === 'object') this.checkObject(supply.definition, chain);
      // Subclasses inherit their parent's mistakes, which are reported once.
      const key = `${location.file}:${location.line}:${label}`;
      if (supply.kind === 'problem' && !this.#problems.has(key)) {
        this.#problems.set(key, injectionFailure(injection, supply.problem, chain));
      }
    }
  }

  #findCycles(chain: readonly Definition[]): void {
    const definition = chain.at(-1)!;
    if (this.#acyclic.has(definition)) return;
    const plan = this.planner.planOf(definition);
    // A shared object is known as soon as it is constructed, so what it receives afterwards may refer back to it.
    const afterwards = definition.scope === 'prototype' ? [...plan.assignments, ...plan.calls] : [];
    for (const { supply, location } of [...prerequisitesOf(plan), ...afterwards]) {
      if (supply.kind !== 'object') continue;
      const next = [...chain, supply.definition];
      if (!chain.includes(supply.definition)) this.#findCycles(next);
      else this.#problems.set(supply, circularDependency(next.slice(chain.indexOf(supply.definition)), location));
    }
    this.#acyclic.add(definition);
  }
}

export function injectionFailure(
  injection: Injection,
  cause: MillraceError,
  chain: readonly Definition[],
): MillraceError {
  const neededBy = chain.length > 1 ? `\n  needed by ${describeChain(chain)}` : '';
  const reason = `${chain.at(-1)!.name} can't get ${injection.label}. ${cause.reason}${neededBy}`;
  const code = cause.code === 'OBJECT_UNKNOWN' ? 'OBJECT_MISSING_DEPENDENCY' : cause.code;
  return new MillraceError(code, reason, { ...injection.location, subject: cause.subject, hint: cause.hint });
}

function circularDependency(cycle: readonly Definition[], location: Injection['location']): MillraceError {
  return objectsError('OBJECT_CIRCULAR', `Circular dependency: ${describeChain(cycle)}.`, {
    ...location,
    hint: 'Move one of these dependencies to an @inject() field that is not #private. It is filled when it is first read.',
  });
}

function describeChain(chain: readonly Definition[]): string {
  return chain.map(({ name }) => name).join(' → ');
}
