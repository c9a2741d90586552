import type { Class, Dictionary } from '../../base/values/index.ts';
import { isInExecution, ExecutionSlot } from '../../base/execution/index.ts';
import type { Definition } from './definitions.ts';
import { injectionFailure } from './dependency-check.ts';
import { objectsError } from './errors.ts';
import type { Injection, Plan } from './injection-plan.ts';
import type { InjectionPlanner } from './injection-planner.ts';
import { createStandIn } from './lazy-proxy.ts';
import type { Lifecycle } from './lifecycle.ts';
import { stateOf, type SessionObjectStore } from './session-objects.ts';

/** Gives the object of a definition, new or shared as its scope says. */
export type Provider = (given?: readonly unknown[]) => unknown;

export type InstancePreparer = (instance: never, type: Class) => void;

/** A singleton, or the one object of a request or session. */
interface Shared {
  instance?: unknown;
  exists?: true | undefined;
  unfinished?: Promise<unknown> | undefined;
}

type Creator = (given?: readonly unknown[], shared?: Shared) => unknown;

const requestObjects = new ExecutionSlot<Map<Definition, Shared>>('An object with the scope "request" or "session"');

/** Turns plans into functions that create objects, so that no lookup is left for the moment of creation. */
export class Providers {
  readonly preparers: (readonly [base: Class, prepare: InstancePreparer])[] = [];
  sessionStore: SessionObjectStore | undefined;
  readonly #providers = new Map<Definition, Provider>();
  readonly #creators = new Map<Definition, Creator>();
  readonly #singletons = new Map<Definition, Shared>();
  readonly #standIns = new Map<Definition, object>();

  constructor(
    private readonly planner: InjectionPlanner,
    private readonly lifecycle: Lifecycle,
  ) {}

  providerOf(definition: Definition): Provider {
    return remember(this.#providers, definition, () => this.#scoped(definition));
  }

  /** Creates a singleton and waits until its factory has answered and it is initialised. */
  async start(definition: Definition): Promise<void> {
    const shared = this.#singletonOf(definition);
    await this.lifecycle.complete(() => this.#ensure(definition, shared));
  }

  /** A function that gives the value for one parameter, field or method of `holder`. */
  supplierOf(injection: Injection, holder: Definition): () => unknown {
    const { supply } = injection;
    if (supply.kind === 'value') return () => supply.value;
    if (supply.kind === 'problem') {
      return () => {
        throw injectionFailure(injection, supply.problem, [holder]);
      };
    }
    const { definition } = supply;
    const provide = this.providerOf(definition);
    if (!livesInRequest(definition)) return provide;
    // Even a prototype gets a stand-in: whoever holds it may outlive the request.
    const standIn = this.standInFor(definition);
    if (holder.scope === 'singleton' || !hasInitializer(definition, this.planner.planOf(definition)))
      return () => standIn;
    return () => {
      // Created along with its holder, so that whoever waits for the holder waits for its initialisation too.
      if (isInExecution()) provide();
      return standIn;
    };
  }

  /** What to hold in place of an object that lives in a request or session. */
  standInFor(definition: Definition): object {
    const provide = this.providerOf(definition);
    const current = (): object => this.lifecycle.detach(provide) as object;
    return remember(this.#standIns, definition, () => createStandIn(definition.type, current));
  }

  #scoped(definition: Definition): Provider {
    if (definition.scope === 'prototype') {
      let create: Creator | undefined;
      return (given) => (create ??= this.#creatorOf(definition))(given);
    }
    const share = (shared: Shared): unknown => {
      this.#ensure(definition, shared);
      if (shared.exists) return shared.instance;
      throw objectsError('OBJECT_NOT_READY', `The factory of ${definition.name} has not answered yet.`, {
        hint: 'Declare the factory method async, so that the boot waits for it.',
      });
    };
    if (definition.scope === 'singleton') {
      const shared = this.#singletonOf(definition);
      return () => (shared.exists && !shared.unfinished ? shared.instance : share(shared));
    }
    return () =>
      share(
        remember(
          requestObjects.getOrCreate(() => new Map()),
          definition,
          () => ({}),
        ),
      );
  }

  #singletonOf(definition: Definition): Shared {
    return remember(this.#singletons, definition, () => ({}));
  }

  #ensure(definition: Definition, shared: Shared): void {
    if (shared.unfinished) return void this.lifecycle.waitFor(shared.unfinished);
    if (shared.exists) return;
    const create = this.#creatorOf(definition);
    try {
      if (definition.scope === 'singleton') this.lifecycle.forSingleton(() => create(undefined, shared));
      else this.lifecycle.forRequest(() => create(undefined, shared));
    } catch (error) {
      // Nobody gets a half-made object; the next use tries again.
      shared.exists = undefined;
      throw error;
    }
    (shared as Shared).unfinished?.then(
      () => (shared.unfinished = undefined),
      () => (shared.unfinished = shared.exists = undefined),
    );
  }

  #creatorOf(definition: Definition): Creator {
    return remember(this.#creators, definition, () => this.#compile(definition));
  }

  #compile(definition: Definition): Creator {
    const { provide, type, scope } = definition;
    if (provide) return (_, shared) => publish(provide(), shared);
    const { lifecycle } = this;
    const plan = this.planner.planOf(definition);
    const suppliers = plan.arguments.map((injection) => this.supplierOf(injection, definition));
    const construct = this.#constructorOf(definition, plan);
    const steps = this.#stepsOf(definition, plan);
    // What a factory gives has been initialised by whoever made it, unless Objects.yaml names the methods.
    const { lifecycleInitializationMethodName, lifecycleShutdownMethodName } = definition.configuration;
    const isOurs = !plan.factory || type !== undefined;
    const initializeMethod = isOurs || lifecycleInitializationMethodName ? plan.initializeMethod : '';
    const shutdownMethod = isOurs || lifecycleShutdownMethodName ? plan.shutdownMethod : '';

    const finish = (instance: object, shared: Shared | undefined, mark: number): Promise<unknown> | undefined => {
      publish(instance, shared);
      if (instance == null) return undefined;
      for (const step of steps) step(instance);
      const unfinished = lifecycle.initialize(instance, initializeMethod, mark);
      lifecycle.scheduleShutdown(instance, shutdownMethod);
      return unfinished;
    };

    return (given, shared) => {
      const mark = lifecycle.mark;
      const values = suppliers.map((supply, index) => (given && index < given.length ? undefined : supply()));
      if (given) Object.assign(values, given);
      // A dependency that refers back to this object has created it in the meantime.
      if (shared?.exists) return shared.instance;
      const instance = construct(values);
      if (plan.factory && scope === 'singleton' && instance instanceof Promise) {
        const arrive = (made: object): unknown =>
          lifecycle.forSingleton(() => lifecycle.complete(() => void finish(made, shared, lifecycle.mark)));
        shared!.unfinished = lifecycle.waitFor(instance.then(arrive));
        return undefined;
      }
      const unfinished = finish(instance, shared, mark);
      if (shared) shared.unfinished = unfinished;
      return instance;
    };
  }

  #constructorOf(definition: Definition, { factory }: Plan): (values: unknown[]) => object {
    const type = definition.type as new (...values: unknown[]) => object;
    if (factory === undefined) return (values) => new type(...values);
    const owner = this.supplierOf(factory.owner, definition) as () => Dictionary;
    return (values) => {
      const target = owner();
      const method = target[factory.method];
      if (typeof method === 'function') return method.apply(target, values) as object;
      const reason = `The factory of ${definition.name} has no method "${factory.method}".`;
      throw objectsError('OBJECT_CONFIGURATION', reason, factory.owner.location);
    };
  }

  /** What happens to a new instance between its constructor and its `initializeObject`. */
  #stepsOf(definition: Definition, plan: Plan): ((instance: object) => void)[] {
    const { type, name, scope } = definition;
    const steps = this.preparers
      .filter(([base]) => !plan.factory && type!.prototype instanceof base)
      .map(
        ([, prepare]) =>
          (instance: object): void =>
            prepare(instance as never, type!),
      );
    for (const injection of plan.assignments) {
      const supply = this.supplierOf(injection, definition);
      if (injection.supply.kind === 'value' && injection.supply.value === undefined) continue;
      steps.push((instance) => Reflect.set(instance, injection.member, supply()));
    }
    for (const injection of plan.calls) {
      const supply = this.supplierOf(injection, definition);
      steps.push((instance) => Reflect.get(instance, injection.member).call(instance, supply()));
    }
    if (scope === 'session')
      steps.push((instance) => this.sessionStore?.attach(name, instance, () => stateOf(instance, plan)));
    return steps;
  }
}

export function livesInRequest({ scope }: Definition): boolean {
  return scope === 'request' || scope === 'session';
}

export function hasInitializer({ type }: Definition, { initializeMethod }: Plan): boolean {
  return type !== undefined && initializeMethod in type.prototype;
}

function publish(instance: unknown, shared: Shared | undefined): unknown {
  if (shared) Object.assign(shared, { instance, exists: true });
  return instance;
}

function remember<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}
