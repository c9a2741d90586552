import type { MillraceError } from '../../base/errors/index.ts';
import { lineageOf, type Class } from '../../base/values/index.ts';
import type { Method, PrototypePatches, Reflection } from '../reflection/index.ts';
import type { AdviceActivity, AdviceFunction } from './advice-activity.ts';
import { buildChain, type AppliedAdvice } from './advice-chain.ts';
import type { AdvisableMethod } from './advisable-methods.ts';
import type { AdviceKind } from './decorators.ts';
import { aopError } from './errors.ts';
import type { Invocation } from './join-point.ts';
import type { Pointcut } from './pointcuts/pointcut.ts';

export interface Advice {
  readonly kind: AdviceKind;
  readonly name: string;
  readonly pointcut: Pointcut;
  readonly activity: AdviceActivity;
}

/** A check that runs outside of all advice, once for a call however many of its pointcuts cover the method. */
export interface Guard {
  readonly name: string;
  readonly pointcuts: readonly Pointcut[];
  /** The methods to check, if they are more than its pointcuts cover. */
  readonly methods?: readonly AdvisableMethod[];
  /** Called at boot for each covered method. The check refuses a call by throwing, and may return a promise. */
  checkFor(method: AdvisableMethod): AdviceFunction;
}

export interface PointcutListing {
  readonly kind: AppliedAdvice['kind'];
  readonly name: string;
  readonly pointcut: Pointcut;
}

interface WovenMethod {
  readonly method: AdvisableMethod;
  readonly advice: AppliedAdvice[];
}

/** Wraps the matched methods on their classes' prototypes. Constructors and all other methods stay as they are. */
export class Weaver {
  readonly #advice: Advice[] = [];
  readonly #guards: Guard[] = [];
  readonly #woven = new Map<Class, Map<string, WovenMethod>>();

  constructor(
    private readonly reflection: Reflection,
    private readonly patches: PrototypePatches,
  ) {}

  addAdvice(advice: Advice): void {
    this.#advice.push(advice);
  }

  addGuard(guard: Guard): void {
    this.#guards.push(guard);
  }

  /** Every pointcut in use. Its `methods` are what it reaches. */
  list(): PointcutListing[] {
    const guards = this.#guards.flatMap(({ name, pointcuts }) =>
      pointcuts.map((pointcut): PointcutListing => ({ kind: 'guard', name, pointcut })),
    );
    return [...guards, ...this.#advice];
  }

  /** The advice that has been woven around a method. */
  adviceOn(type: Class, methodName: string): readonly AppliedAdvice[] {
    return this.#woven.get(type)?.get(methodName)?.advice ?? [];
  }

  get tooBroad(): MillraceError[] {
    return this.#pointcuts().flatMap((pointcut) => {
      if (!pointcut.isUnbounded) return [];
      const classNames = new Set(pointcut.methods.map(({ className }) => className));
      const packageKeys = new Set([...classNames].map((name) => this.reflection.factsOf(name)!.packageKey));
      const reach = `${count(pointcut.methods.length, 'method', 's')} in ${count(classNames.size, 'class', 'es')}`;
      const packages = packageKeys.size > 0 ? ` of ${[...packageKeys].join(', ')}` : '';
      return aopError('POINTCUT_TOO_BROAD', `The pointcut "${pointcut.expression}" reaches ${reach}${packages}.`, {
        ...pointcut.location,
        subject: { kind: 'pointcut', name: pointcut.expression },
        hint: 'Limit it to a namespace or to certain methods. Constructors and the framework itself are never advised.',
      });
    });
  }

  get unused(): MillraceError[] {
    return this.#pointcuts()
      .filter(({ methods }) => methods.length === 0)
      .map(({ expression, location }) =>
        aopError('POINTCUT_UNUSED', `The pointcut "${expression}" matches no method.`, {
          ...location,
          subject: { kind: 'pointcut', name: expression },
          hint: 'Only exported classes are matched, by their whole object name. In TypeScript, write each backslash twice.',
        }),
      );
  }

  weave(): void {
    for (const { name, pointcuts, methods, checkFor } of this.#guards) {
      const checked = methods ?? pointcuts.flatMap((pointcut) => pointcut.methods);
      for (const entry of new Set(checked.map((method) => this.#entryFor(method)))) {
        // No call is exempt from a guard, not even one that its own check makes.
        const activity: AdviceActivity = { isRunning: false, run: checkFor(entry.method), outside: (next) => next };
        entry.advice.push({ kind: 'guard', name, match: true, activity });
      }
    }
    for (const { pointcut, ...advice } of this.#advice) {
      for (const method of pointcut.methods)
        this.#entryFor(method).advice.push({ ...advice, match: pointcut.covers(method) });
    }
    const overridden = this.#overriddenMethods();
    // All originals are taken first: a subclass has its parent's advice in its own chain, not through its wrapper.
    const wrappers = [...this.#woven].flatMap(([type, methods]) =>
      [...methods].map(([name, entry]) => ({
        type,
        name,
        wrapper: this.#wrapperOf(type, entry, overridden.has(entry)),
      })),
    );
    for (const { type, name, wrapper } of wrappers) this.patches.replaceMethod(type, name, wrapper);
  }

  #pointcuts(): Pointcut[] {
    return this.list().map(({ pointcut }) => pointcut);
  }

  #entryFor(method: AdvisableMethod): WovenMethod {
    const type = this.reflection.classOf(method.className)!;
    const methods = this.#woven.get(type) ?? new Map<string, WovenMethod>();
    const entry = methods.get(method.facts.name) ?? { method, advice: [] };
    this.#woven.set(type, methods.set(method.facts.name, entry));
    return entry;
  }

  /** The woven methods that a subclass's woven method may call through `super`. */
  #overriddenMethods(): Set<WovenMethod | undefined> {
    return new Set(
      [...this.#woven].flatMap(([type, methods]) =>
        lineageOf(type)
          .slice(0, -1)
          .flatMap((ancestor) => [...methods.keys()].map((name) => this.#woven.get(ancestor)?.get(name))),
      ),
    );
  }

  #wrapperOf(type: Class, { method, advice }: WovenMethod, isOverridden: boolean): Method {
    const original = this.patches.methodOf(type, method.facts.name)!;
    const invoke: Invocation = (target, values) => original.apply(target, values);
    const whole = buildChain(method, advice, invoke);
    if (!isOverridden) {
      return function (...values) {
        return whole(this, values);
      };
    }
    // An instance of a subclass gets here through `super`, when its own wrapper has run the advice that both share.
    // Guards, which no two methods share, run again, because the arguments may be others.
    const chainFor = (subclass: Class): Invocation => {
      const below = subclass.prototype instanceof type ? lineageOf(subclass).slice(lineageOf(type).length) : [];
      // A class that merely inherits the method calls the original, so its `super` call is a new one.
      const overrides = below
        .flatMap((each) => this.#woven.get(each)?.get(method.facts.name) ?? [])
        .filter((entry) => entry.method.declaringType !== method.declaringType);
      const done = new Set(overrides.flatMap((entry) => entry.advice.map(({ activity }) => activity)));
      return buildChain(
        method,
        advice.filter(({ activity }) => !done.has(activity)),
        invoke,
      );
    };
    const chains = new WeakMap<object, Invocation>([[type, whole]]);
    return function (this: object | undefined, ...values) {
      const subclass = typeof this?.constructor === 'function' ? (this.constructor as Class) : type;
      if (!chains.has(subclass)) chains.set(subclass, chainFor(subclass));
      return chains.get(subclass)!(this!, values);
    };
  }
}

function count(amount: number, noun: string, pluralEnding: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : pluralEnding}`;
}
