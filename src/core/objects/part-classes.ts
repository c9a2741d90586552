import { MillraceError } from '../../base/errors/index.ts';
import { lineageOf, type Class } from '../../base/values/index.ts';
import type { PartClass, PartClasses, PartContext } from '../kernel/index.ts';
import { withoutNull, type Reflection } from '../reflection/index.ts';
import type { Definition, Definitions } from './definitions.ts';
import { DependencyCheck } from './dependency-check.ts';
import { injectionsOf } from './injection-plan.ts';
import type { InjectionPlanner } from './injection-planner.ts';
import type { Lifecycle } from './lifecycle.ts';
import { mergeConfigurations } from './object-configuration.ts';
import { hasInitializer, type Providers } from './providers.ts';

interface Collaborators {
  readonly reflection: Reflection;
  readonly definitions: Definitions;
  readonly planner: InjectionPlanner;
  readonly providers: Providers;
  readonly lifecycle: Lifecycle;
  /** Readies the singletons on which a definition depends. */
  readonly start: (definition: Definition) => Promise<void>;
}

/** Tells about the classes that the configuration names, and creates those that are backends. */
export class InjectedPartClasses implements PartClasses {
  /** Those that are asked for by name. No other check reaches the constructor of such a prototype. */
  readonly #prototypes = new Set<Definition>();

  constructor(private readonly objects: Collaborators) {}

  get names(): string[] {
    return this.objects.reflection.all.filter(({ kind }) => kind === 'class').map(({ objectName }) => objectName);
  }

  nameOf(type: Class): string {
    return this.objects.definitions.nameOf(type);
  }

  find(objectName: string, context?: PartContext): PartClass | MillraceError | undefined {
    if (!this.objects.definitions.isKnown(objectName)) return undefined;
    const found = this.objects.definitions.find(objectName);
    if (found instanceof MillraceError) return found;
    if (!context && found.scope === 'prototype') this.#prototypes.add(found);
    return this.#partClassOf(context ? this.#withContext(found, context) : found);
  }

  /** What can't be injected into the classes found so far, apart from backends, whose owners ask. */
  problems(): MillraceError[] {
    return this.#injectionProblemsOf(this.#prototypes);
  }

  #partClassOf(definition: Definition): PartClass {
    const { planner, providers, lifecycle, start } = this.objects;
    const plan = planner.planOf(definition);
    const hasDependencies = injectionsOf(plan).some(({ supply }) => supply.kind === 'object');
    return {
      type: definition.type,
      scope: definition.scope,
      needsStart: hasDependencies || hasInitializer(definition, plan),
      lacks: (member) => this.#lacks(definition, member),
      injectionProblems: () => this.#injectionProblemsOf([definition]),
      startDependencies: () => start(definition),
      create: () => {
        let instance: unknown;
        const provide = (): unknown => (instance = providers.providerOf(definition)());
        const initialized = lifecycle.forSingleton(() => lifecycle.complete(provide));
        return { instance: instance as object, initialized };
      },
      onShutdown: (step) => lifecycle.forSingleton(() => lifecycle.scheduleShutdown({ step }, 'step')),
    };
  }

  /** Each place that names a backend gets an instance of its own, whatever scope the class has. */
  #withContext(definition: Definition, { typeName, value }: PartContext): Definition {
    const index = this.#contextIndexOf(definition, typeName);
    const given = index === undefined ? {} : { [index + 1]: { kind: 'value', value, location: {} } as const };
    const configuration = mergeConfigurations(definition.configuration, { arguments: given });
    return { ...definition, scope: 'prototype', configuration };
  }

  /** The parameter that has the context's type, or else the first, unless that one gets something else. */
  #contextIndexOf(definition: Definition, typeName: string): number | undefined {
    const { reflection, planner } = this.objects;
    const { factory, arguments: injections } = planner.planOf(definition);
    if (factory) return undefined;
    const index = reflection
      .constructorParametersOf(definition.facts?.objectName ?? '')
      .map(({ type }) => withoutNull(type))
      .findIndex((type) => type.kind === 'named' && type.name === typeName);
    if (index >= 0) return index;
    const supply = injections[0]?.supply;
    const isFree =
      supply === undefined || supply.kind === 'problem' || (supply.kind === 'value' && supply.value == null);
    return isFree ? 0 : undefined;
  }

  #lacks({ type, facts, configuration, provide }: Definition, member: string): boolean {
    if (type === undefined || provide || member in type.prototype) return false;
    const isField = this.objects.reflection.fieldsOf(facts?.objectName ?? '').some(({ name }) => name === member);
    if (isField || configuration.properties?.[member]) return false;
    // Reflection sees neither the fields of a library's base class nor those that JavaScript merely assigns.
    const assignment = RegExp(String.raw`(?:this\.|^\s*|[;{}]\s*)${member}\s*=[^=]`, 'm');
    return !lineageOf(type).some((ancestor) => assignment.test(String(ancestor)));
  }

  #injectionProblemsOf(definitions: Iterable<Definition>): MillraceError[] {
    const check = new DependencyCheck(this.objects.planner);
    for (const definition of definitions) check.checkObject(definition);
    return check.problems;
  }
}
