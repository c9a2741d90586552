import { lineageOf, ownAnnotationsOf, type Class } from '../../base/values/index.ts';
import { mapClassTypes, mergeByName, publicDataOf } from './class-facts.ts';
import type { ClassFact, FieldFact, MethodFact, NamedType, ParameterFact, PropertyFact } from './facts.ts';
import { mapTypesOf, namedType, substitution } from './types.ts';

/** An object name or a loaded class. */
export type Subject = string | Class;

/** A class with all that it inherits, and with its ancestors' type parameters filled in. */
interface Inheritance {
  readonly supertypes: ReadonlyMap<string, NamedType>;
  readonly constructorParameters: readonly ParameterFact[];
  readonly fields: readonly FieldFact[];
  readonly methods: readonly MethodFact[];
}

const NOTHING: Inheritance = { supertypes: new Map(), constructorParameters: [], fields: [], methods: [] };

/** Answers what the source says about the application's classes and interfaces. */
export class Reflection {
  readonly #facts: ReadonlyMap<string, ClassFact>;
  readonly #classes: Map<string, Class>;
  readonly #names = new Map<Class, string>();
  readonly #inheritances = new Map<ClassFact, Inheritance>();
  #implementations: Map<string, ClassFact[]> | undefined;

  /** @param all In the order in which the packages load, and then by path. */
  constructor(
    readonly all: readonly ClassFact[],
    classes: ReadonlyMap<string, Class>,
  ) {
    this.#facts = new Map(all.map((fact) => [fact.objectName, fact]));
    this.#classes = new Map(classes);
    for (const [name, type] of classes) this.#names.set(type, name);
  }

  factsOf(subject: Subject): ClassFact | undefined {
    return this.#facts.get(typeof subject === 'string' ? subject : (this.#names.get(subject) ?? ''));
  }

  /** Undefined for an interface, and for a class that its file doesn't export. */
  classOf(objectName: string): Class | undefined {
    return this.#classes.get(objectName);
  }

  nameOf(type: Class): string | undefined {
    return this.#names.get(type);
  }

  fieldsOf(subject: Subject): readonly FieldFact[] {
    return this.#inheritanceOf(subject).fields;
  }

  methodsOf(subject: Subject): readonly MethodFact[] {
    return this.#inheritanceOf(subject).methods;
  }

  methodOf(subject: Subject, name: string): MethodFact | undefined {
    return this.methodsOf(subject).find((method) => method.name === name);
  }

  constructorParametersOf(subject: Subject): readonly ParameterFact[] {
    return this.#inheritanceOf(subject).constructorParameters;
  }

  /** The public data of an interface or class, with the type's arguments filled in. */
  propertiesOf(type: NamedType): PropertyFact[] | undefined {
    const fact = this.factsOf(type.name);
    const properties = publicDataOf(this.fieldsOf(type.name));
    return fact && mapTypesOf(properties, substitution(fact.typeParameters, type.typeArguments));
  }

  /** The class and the application's classes that it extends, the nearest first. */
  ancestryOf(subject: Subject): ClassFact[] {
    const ancestry: ClassFact[] = [];
    let fact = this.factsOf(subject);
    for (; fact && !ancestry.includes(fact); fact = this.factsOf(fact.extends?.name ?? '')) ancestry.push(fact);
    return ancestry;
  }

  /** How the subject extends or implements a type, directly or not: `Repository<Post>`. */
  supertypeOf(subject: Subject, objectName: string): NamedType | undefined {
    return this.#inheritanceOf(subject).supertypes.get(objectName);
  }

  /** Every type is a subtype of itself. */
  isSubtypeOf(subject: Subject, objectName: string): boolean {
    return this.factsOf(subject)?.objectName === objectName || this.supertypeOf(subject, objectName) !== undefined;
  }

  /** The loaded classes that are not abstract and that extend or implement the type. */
  implementationsOf(objectName: string): readonly ClassFact[] {
    this.#implementations ??= this.#indexImplementations();
    return this.#implementations.get(objectName) ?? [];
  }

  /** The classes that carry the decorator themselves. */
  classesAnnotatedWith(name: string): Class[] {
    return [...this.#classes.values()].filter((type) =>
      ownAnnotationsOf(type, name).some(({ target }) => target === 'class'),
    );
  }

  #indexImplementations(): Map<string, ClassFact[]> {
    const index = new Map<string, ClassFact[]>();
    for (const fact of this.all) {
      if (fact.abstract || !this.#classes.has(fact.objectName)) continue;
      for (const name of this.#inheritanceOf(fact.objectName).supertypes.keys()) {
        if (!index.get(name)?.push(fact)) index.set(name, [fact]);
      }
    }
    return index;
  }

  #inheritanceOf(subject: Subject): Inheritance {
    const fact = this.factsOf(subject);
    if (fact === undefined) return NOTHING;
    if (!this.#inheritances.has(fact)) this.#inheritances.set(fact, this.#inherit(fact, [fact.objectName]));
    return this.#inheritances.get(fact)!;
  }

  #inherit(fact: ClassFact, path: readonly string[]): Inheritance {
    const direct = fact.extends ? [fact.extends, ...fact.implements] : fact.implements;
    const inherited = direct.map(({ name, typeArguments }) => {
      const parent = this.#facts.get(name);
      if (parent === undefined || path.includes(name)) return NOTHING;
      return this.#inherit(mapClassTypes(parent, substitution(parent.typeParameters, typeArguments)), [...path, name]);
    });
    // A class takes members only from the class that it extends; an interface takes them from all its parents.
    const parents = fact.kind === 'interface' ? inherited : inherited.slice(0, fact.extends ? 1 : 0);
    const supertypes = [
      ...this.#frameworkAncestorsOf(fact),
      ...inherited.flatMap((parent) => [...parent.supertypes.values()]),
      ...direct,
    ];
    return {
      supertypes: new Map(supertypes.map((type) => [type.name, type])),
      constructorParameters: fact.constructorParameters ?? parents[0]?.constructorParameters ?? [],
      fields: mergeByName([...parents.flatMap((parent) => parent.fields), ...fact.fields]),
      methods: mergeByName([...parents.flatMap((parent) => parent.methods), ...fact.methods]),
    };
  }

  /** The framework has no facts, so what its classes extend is read from the loaded class. */
  #frameworkAncestorsOf(fact: ClassFact): NamedType[] {
    const type = this.#classes.get(fact.objectName);
    if (type === undefined || !fact.extends?.name.startsWith('Millrace\\')) return [];
    return lineageOf(type)
      .slice(0, -1)
      .map((ancestor) => namedType(`Millrace\\${ancestor.name}`));
  }
}
