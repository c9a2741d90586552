import { annotationsOf, lineageOf, type Class } from '../../base/values/index.ts';
import { UNKNOWN, type MethodFact, type Reflection } from '../reflection/index.ts';

/** A method as one class has it, whether that class declares or inherits it. */
export interface AdvisableMethod {
  readonly className: string;
  /** The classes from which it is inherited, the nearest first. The last one declares it. */
  readonly inheritedFrom: readonly string[];
  /** The loaded class that declares it, which need not be exported. */
  readonly declaringType?: Class | undefined;
  readonly facts: MethodFact;
  /** Inherited from a class that has no facts, so that its parameters are unknown. */
  readonly isFromFramework?: boolean;
}

/** The part of the application that pointcuts can reach: its exported classes, less the aspects. */
export class AdvisableMethods {
  readonly #byClass = new Map<string, AdvisableMethod[]>();
  #classNames: string[] | undefined;

  constructor(private readonly reflection: Reflection) {}

  get classNames(): readonly string[] {
    return (this.#classNames ??= this.reflection.all.flatMap(({ objectName }) => {
      const type = this.reflection.classOf(objectName);
      return type && annotationsOf(type, 'aspect').length === 0 ? [objectName] : [];
    }));
  }

  /** Of the methods that the class inherits from the framework, only those in `frameworkNames`. */
  of(className: string, frameworkNames: Iterable<string> = []): AdvisableMethod[] {
    if (!this.#byClass.has(className)) this.#byClass.set(className, this.#reflected(className));
    const methods = [...this.#byClass.get(className)!];
    for (const name of frameworkNames) {
      const isInherited = !(name in Object.prototype) && hasMethod(this.reflection.classOf(className), name);
      if (!isInherited || this.reflection.methodOf(className, name)) continue;
      const facts: MethodFact = {
        name,
        visibility: 'public',
        async: false,
        parameters: [],
        returnType: UNKNOWN,
        line: 0,
      };
      const inheritedFrom = this.reflection
        .ancestryOf(className)
        .slice(1)
        .map(({ objectName }) => objectName);
      methods.push({ className, inheritedFrom, facts, isFromFramework: true });
    }
    return methods;
  }

  #reflected(className: string): AdvisableMethod[] {
    const type = this.reflection.classOf(className);
    const ancestry = this.reflection.ancestryOf(className);
    // Abstract and #private methods are not on the prototype.
    const methods = this.reflection.methodsOf(className).filter(({ name }) => hasMethod(type, name));
    return methods.map((facts) => {
      const depth = ancestry.findIndex((ancestor) => ancestor.methods.some(({ name }) => name === facts.name));
      const inheritedFrom = ancestry.slice(1, depth + 1).map(({ objectName }) => objectName);
      const declaringType =
        this.reflection.classOf(inheritedFrom.at(-1) ?? className) ?? lineageOf(type!).at(-1 - depth);
      return { className, inheritedFrom, declaringType, facts };
    });
  }
}

function hasMethod(type: Class | undefined, name: string): boolean {
  for (
    let prototype = type?.prototype as object | null | undefined;
    prototype;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
    if (descriptor) return typeof descriptor.value === 'function';
  }
  return false;
}
