import { MillraceError } from '../../base/errors/index.ts';
import type { MaybePromise } from '../../base/async/index.ts';
import { annotationsOf, type Class } from '../../base/values/index.ts';
import type { PrototypePatches, Subject, TypeFact } from '../reflection/index.ts';
import type { ObjectScope } from './decorators.ts';
import { Definitions, relocated, type Definition, type DefinitionSources } from './definitions.ts';
import { DependencyCheck } from './dependency-check.ts';
import { objectsError } from './errors.ts';
import { installInjectedField } from './field-injection.ts';
import { injectionsOf } from './injection-plan.ts';
import { InjectionPlanner } from './injection-planner.ts';
import { Lifecycle } from './lifecycle.ts';
import { ObjectConfigurations, type ConfigurationSource } from './object-configuration.ts';
import { InjectedPartClasses } from './part-classes.ts';
import { hasInitializer, livesInRequest, Providers, type Provider } from './providers.ts';
import type { SessionObjectStore } from './session-objects.ts';
import { TypeResolver, type GenericBase } from './type-resolver.ts';

export interface ObjectManagerOptions extends Omit<DefinitionSources, 'configurations'> {
  readonly configuration: ConfigurationSource;
  readonly patches: PrototypePatches;
  readonly genericBases: readonly GenericBase[];
  /** Whether the framework creates this prototype by its name, so that its constructor must be injectable. */
  readonly isEntryPoint: (objectName: string) => boolean;
  /** Gets the failure of an asynchronous `initializeObject` that nobody waits for. */
  readonly report: (error: unknown) => void;
}

/** Creates the application's objects and gives them their dependencies. */
export class ObjectManager {
  /** @internal */
  readonly partClasses: InjectedPartClasses;
  readonly #options: ObjectManagerOptions;
  readonly #configurations: ObjectConfigurations;
  readonly #definitions: Definitions;
  readonly #types: TypeResolver;
  readonly #planner: InjectionPlanner;
  readonly #lifecycle: Lifecycle;
  readonly #providers: Providers;
  readonly #providersBySubject = new Map<Subject, Provider>();
  readonly #started = new Set<Definition>();

  /** @internal */
  constructor(options: ObjectManagerOptions) {
    this.#options = options;
    this.#configurations = new ObjectConfigurations(options.configuration);
    this.#definitions = new Definitions({ ...options, configurations: this.#configurations.byName });
    this.#types = new TypeResolver({
      ...options,
      definitions: this.#definitions,
      onSpecialised: (definition) => this.#installFieldsOf(definition),
    });
    this.#planner = new InjectionPlanner(options.reflection, this.#definitions, this.#types, options.configuration);
    this.#lifecycle = new Lifecycle(options.report);
    this.#providers = new Providers(this.#planner, this.#lifecycle);
    this.partClasses = new InjectedPartClasses({
      reflection: options.reflection,
      definitions: this.#definitions,
      planner: this.#planner,
      providers: this.#providers,
      lifecycle: this.#lifecycle,
      start: (definition) => this.#start(definition),
    });
  }

  /** The object of a class or object name. A prototype takes its first constructor arguments from the caller. */
  get<T = unknown>(subject: Class<T> | string, ...constructorArguments: unknown[]): T {
    if (constructorArguments.length === 0) return this.#lifecycle.detach(this.#providerOf(subject as Subject)) as T;
    const definition = this.#definitionOf(subject as Subject);
    const { name, scope } = definition;
    const provide = this.#providers.providerOf(definition);
    if (scope === 'prototype') return this.#lifecycle.detach(() => provide(constructorArguments)) as T;
    throw objectsError(
      'OBJECT_CONFIGURATION',
      `${name} has the scope "${scope}", so it takes no arguments from get().`,
    );
  }

  /** Like `get`, and waits where the `initializeObject` of the object or of a dependency is asynchronous. */
  getAsync<T = unknown>(subject: Class<T> | string): MaybePromise<T> {
    return this.#lifecycle.complete(this.#providerOf(subject as Subject)) as MaybePromise<T>;
  }

  has(subject: Class | string): boolean {
    const name = this.#definitions.nameOf(subject);
    return this.#definitions.isKnown(name) && !(this.#definitions.find(name) instanceof MillraceError);
  }

  scopeOf(subject: Class | string): ObjectScope {
    return this.#definitionOf(subject).scope;
  }

  /** The class that stands behind a name after Objects.yaml. A factory's object may have none. */
  classOf(subject: Class | string): Class | undefined {
    return this.has(subject) ? this.#definitionOf(subject).type : undefined;
  }

  /** @internal Like `get`, for an object that the framework keeps for good and uses in every request. */
  getShared<T = unknown>(subject: Class<T> | string): T {
    const definition = this.#definitionOf(subject as Subject);
    if (livesInRequest(definition)) return this.#providers.standInFor(definition) as T;
    return this.#lifecycle.forSingleton(() => this.get(subject));
  }

  /** @internal Calls `prepare` with each new instance of a subclass, right after its constructor. */
  prepareInstancesOf<T extends object>(base: Class<T>, prepare: (instance: T, type: Class) => void): void {
    this.#providers.preparers.push([base, prepare]);
  }

  /** @internal */
  get hasSessionObjects(): boolean {
    return this.#allDefinitions().some(({ scope }) => scope === 'session');
  }

  /** @internal */
  keepSessionObjectsIn(store: SessionObjectStore): void {
    this.#providers.sessionStore = store;
  }

  /** @internal Makes `@inject()` and `@injectConfiguration()` work, in objects made with `new` too. */
  installFieldInjection(): void {
    const replacements = this.#options.replacements.map(([subject]) => this.#definitionOf(subject));
    const classes = this.#options.reflection.all.flatMap(({ objectName }) => this.#definitionOfClass(objectName) ?? []);
    for (const definition of [...replacements, ...classes]) this.#installFieldsOf(definition);
  }

  /** @internal For a type whose object is shared, a function that gets it. */
  sharedProviderOf(type: TypeFact): (() => unknown) | undefined {
    const found = type.kind === 'named' && this.#types.isKnown(type) ? this.#types.find(type) : undefined;
    if (found === undefined || found instanceof MillraceError || found.scope === 'prototype') return undefined;
    return () => this.#lifecycle.detach(this.#providers.providerOf(found));
  }

  /** @internal Every mistake in Objects.yaml and every dependency that can't be injected. Creates no object. */
  check(): MillraceError[] {
    const check = new DependencyCheck(this.#planner);
    const problems = [...this.#configurations.problems];
    for (const [name, { location = {}, className }] of this.#configurations.byName) {
      const found = this.#definitions.find(name);
      // An Objects.yaml from Flow may configure classes of Flow that have no counterpart here.
      const isFlowOnly = name.startsWith('Millrace\\') && (className ?? name).startsWith('Millrace\\');
      if (found instanceof MillraceError && !isFlowOnly) problems.push(relocated(found, location));
    }
    const definitions = this.#allDefinitions();
    // Controllers first, so that a chain starts where a request would.
    for (const definition of definitions)
      if (this.#options.isEntryPoint(definition.name)) check.checkObject(definition);
    for (const definition of definitions) {
      if (definition.scope !== 'prototype' || definition.name.includes(':')) check.checkObject(definition);
    }
    for (const definition of definitions) check.checkMembers(definition);
    for (const { objectName } of this.#options.reflection.all) {
      const found = this.#options.reflection.classOf(objectName) && this.#definitions.find(objectName);
      if (found instanceof MillraceError && found.code === 'OBJECT_CONFIGURATION') problems.push(found);
    }
    return [...new Map([...problems, ...check.problems].map((problem) => [problem.message, problem])).values()];
  }

  /**
   * @internal Creates and awaits the singletons that take a while to be ready, so that nobody meets one half-made.
   * With a subject, only those on which it depends.
   */
  async startSingletons(subject?: Subject): Promise<void> {
    for (const definition of subject ? [this.#definitionOf(subject)] : this.#allDefinitions()) {
      if (subject || this.#needsStart(definition)) await this.#start(definition);
    }
  }

  /** @internal Calls the `shutdownObject` of what has lived as long as the application. */
  shutdown(): Promise<void> {
    return this.#lifecycle.shutdown();
  }

  #installFieldsOf(definition: Definition): void {
    if (!definition.type || !annotationsOf(definition.type).some(({ name }) => name.startsWith('inject'))) return;
    for (const field of this.#planner.planOf(definition).fields) {
      const supply = this.#providers.supplierOf(field, definition);
      const resolve = (): unknown => this.#lifecycle.detach(supply);
      installInjectedField(this.#options.patches, definition, field, (holder) =>
        definition.scope === 'singleton'
          ? this.#lifecycle.forSingleton(resolve)
          : this.#lifecycle.forHolder(holder, resolve),
      );
    }
  }

  async #start(definition: Definition): Promise<void> {
    if (this.#started.has(definition)) return;
    this.#started.add(definition);
    for (const { supply } of injectionsOf(this.#planner.planOf(definition))) {
      if (supply.kind === 'object') await this.#start(supply.definition);
    }
    if (this.#needsStart(definition)) await this.#providers.start(definition);
  }

  #needsStart(definition: Definition): boolean {
    if (definition.scope !== 'singleton' || definition.provide) return false;
    const plan = this.#planner.planOf(definition);
    return plan.factory?.isAsync === true || hasInitializer(definition, plan);
  }

  /** What the application can ask for. A class that another has replaced is not among it. */
  #allDefinitions(): Definition[] {
    const classes = this.#options.reflection.all.filter(({ kind, abstract }) => kind === 'class' && !abstract);
    const names = [...classes.map(({ objectName }) => objectName), ...this.#configurations.byName.keys()];
    const found = names.map((name) => this.#definitions.find(name));
    const definitions = new Set(found.filter((each): each is Definition => !(each instanceof MillraceError)));
    return [...definitions].filter((definition) => !this.#lacksTypeArguments(definition));
  }

  /** Such a generic class is checked and started where it is injected, with the type arguments that it has there. */
  #lacksTypeArguments(definition: Definition): boolean {
    if (!this.#types.dependsOnTypeArguments(definition) || this.#options.isEntryPoint(definition.name)) return false;
    return injectionsOf(this.#planner.planOf(definition)).some(({ supply }) => supply.kind === 'problem');
  }

  /** The class as `new` makes it, whatever replaces it or builds it for injection. */
  #definitionOfClass(objectName: string): Definition | undefined {
    const { reflection } = this.#options;
    const type = reflection.classOf(objectName);
    if (type === undefined) return undefined;
    const found = this.#definitions.find(objectName);
    const isItself = !(found instanceof MillraceError) && found.type === type && !found.provide;
    if (isItself && !found.configuration.factoryObjectName && !found.configuration.factoryMethodName) return found;
    return { name: objectName, scope: 'prototype', type, facts: reflection.factsOf(objectName), configuration: {} };
  }

  #providerOf(subject: Subject): Provider {
    let provider = this.#providersBySubject.get(subject);
    if (provider === undefined) {
      const definition = this.#definitionOf(subject);
      // The boot has not checked a prototype that nothing depends on.
      const circle = new DependencyCheck(this.#planner).circleBelow(definition);
      if (circle) throw circle;
      provider = this.#providers.providerOf(definition);
      this.#providersBySubject.set(subject, provider);
    }
    return provider;
  }

  #definitionOf(subject: Subject): Definition {
    const found = this.#definitions.find(this.#definitions.nameOf(subject));
    if (found instanceof MillraceError) throw found;
    return found;
  }
}
