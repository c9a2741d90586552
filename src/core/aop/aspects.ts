import { MillraceError } from '../../base/errors/index.ts';
import { annotationsOf, ownAnnotationsOf, type Annotation, type Class } from '../../base/values/index.ts';
import { returnsPromise, type PrototypePatches } from '../reflection/index.ts';
import { AsynchronousActivity, SynchronousActivity, type AdviceFunction } from './advice-activity.ts';
import { ADVICE_KINDS, type AdviceKind, type PointcutOptions } from './decorators.ts';
import { aopError } from './errors.ts';
import { applyIntroduction, type Introduction } from './introductions.ts';
import { locationOfMember, type PointcutCompiler, type PointcutEnvironment } from './pointcuts/pointcut-compiler.ts';
import type { Weaver } from './weaver.ts';

const MEMBER_DECORATORS: readonly string[] = [...ADVICE_KINDS, 'introduce', 'pointcut'];

/** Reads the application's aspects, in the order of packages, files and members, and hands their advice to the weaver. */
export class Aspects {
  readonly introductions: Introduction[] = [];
  readonly problems: MillraceError[] = [];

  constructor(
    private readonly environment: PointcutEnvironment,
    private readonly compiler: PointcutCompiler,
    private readonly weaver: Weaver,
  ) {
    const { reflection } = environment;
    for (const { objectName, abstract } of reflection.all) {
      const type = reflection.classOf(objectName);
      if (type === undefined || abstract) continue;
      const isAspect = ownAnnotationsOf(type, 'aspect').length > 0;
      // A subclass that replaces an aspect through Objects.yaml brings no advice of its own.
      const members = (isAspect ? annotationsOf : ownAnnotationsOf)<PointcutOptions>(type);
      const used = members.filter(({ name }) => MEMBER_DECORATORS.includes(name));
      if (used.length === 0) continue;
      const aspect = new AspectInstance(
        () => environment.objects.get(type),
        environment.objects.has(type) && environment.objects.scopeOf(type) === 'singleton',
      );
      for (const annotation of used)
        this.#collect(() => this.#add(objectName, type, annotation, isAspect ? aspect : undefined));
    }
  }

  introduce(patches: PrototypePatches): void {
    for (const introduction of this.introductions) {
      this.#collect(() => applyIntroduction(introduction, this.environment.reflection, patches));
    }
  }

  #add(
    objectName: string,
    type: Class,
    annotation: Annotation<PointcutOptions>,
    aspect: AspectInstance | undefined,
  ): void {
    const member = annotation.member!;
    const name = `${objectName}->${member}`;
    const location = locationOfMember(this.environment.reflection, objectName, member);
    if (aspect === undefined || annotation.isPrivate) {
      const reason = `@${annotation.name}() is on ${name}, which is ${aspect ? '#private' : 'not in an aspect'}.`;
      throw aopError('ASPECT_INVALID', reason, { ...location, hint: 'Put it on a method of a class with @aspect().' });
    }
    const pointcut = this.compiler.compile(annotation.options.expression, location);
    if (annotation.name === 'introduce') {
      const method =
        annotation.target === 'method' ? (Reflect.get(type.prototype, member) as () => unknown) : undefined;
      this.introductions.push({ name, member, pointcut, method, initialValue: () => aspect.get()?.[member] });
    } else if (annotation.name !== 'pointcut') {
      const kind = annotation.name as AdviceKind;
      const waits = returnsPromise(this.environment.reflection.methodOf(objectName, member));
      const activity = new (waits ? AsynchronousActivity : SynchronousActivity)(aspect.adviceOf(member, kind));
      this.weaver.addAdvice({ kind, name, pointcut, activity });
    }
  }

  #collect(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof MillraceError)) throw error;
      if (!this.problems.some(({ message }) => message === error.message)) this.problems.push(error);
    }
  }
}

/** An aspect, created when its advice first runs. */
class AspectInstance {
  #isBeingCreated = false;

  constructor(
    private readonly resolve: () => unknown,
    private readonly isSingleton: boolean,
  ) {}

  /** Undefined while its dependencies are being created, whose methods it can't advise yet. */
  get(): Record<string, AdviceFunction> | undefined {
    if (this.#isBeingCreated) return undefined;
    this.#isBeingCreated = true;
    try {
      return this.resolve() as Record<string, AdviceFunction>;
    } finally {
      this.#isBeingCreated = false;
    }
  }

  adviceOf(member: string, kind: AdviceKind): AdviceFunction {
    let bound: AdviceFunction | undefined;
    return (joinPoint) => {
      if (bound) return bound(joinPoint);
      const aspect = this.get();
      if (aspect === undefined) return kind === 'around' ? joinPoint.proceed() : undefined;
      if (this.isSingleton) bound = aspect[member]!.bind(aspect);
      return aspect[member]!(joinPoint);
    };
  }
}
