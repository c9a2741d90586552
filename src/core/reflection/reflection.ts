import { lineageOf, ownAnnotationsOf, type Class } from '../../base/values/index.ts';
import { mapClassTypes, mergeByName, publicDataOf } from './class-facts.ts';
import type {
  ClassFact,
  FieldFact,
  MethodFact,
  NamedType,
  ParameterFact,
  PropertyFact,
  UnresolvedImport,
} from './facts.ts';
import { substitution, type PropertiesOf } from './type-operations.ts';
import { describeType, keyOfType, mapTypesOf, namedType } from './types.ts';

/** An object name or a loaded class. */
export type Subject = string | Class;

/** A class with all that it inherits, and with its ancestors' type parameters filled in. */
interface Inheritance {
  /** A class may implement one interface for several type arguments. The nearest comes last. */
  readonly supertypes: ReadonlyMap<string, readonly NamedType[]>;
  readonly constructorParameters: readonly ParameterFact[];
  readonly fields: readonly FieldFact[];
  readonly methods: readonly MethodFact[];
}

const NOTHING: Inheritance = { supertypes: new Map(), constructorParameters: [], fields: [], methods: [] };

/** Answers what the source says about the application's classes and interfaces. */
export class Reflection {
  readonly #facts: Map<string, ClassFact>;
  readonly #classes: Map<string, Class>;
  readonly #names = new Map<Class, string>();
  readonly #inheritances = new Map<ClassFact, Inheritance>();
  readonly #specialisations = new Map<string, string>();
  readonly #inProgress = new Set<string>();
  #implementations: Map<string, ClassFact[]> | undefined;

  /** @param all In the order in which the packages load, and then by path. */
  constructor(
    readonly all: readonly ClassFact[],
    classes: ReadonlyMap<string, Class>,
    readonly unresolvedImports: readonly UnresolvedImport[] = [],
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

  /** A field as the subject has it. Several classes of an ancestry may have a `#private` one of that name. */
  fieldOf(subject: Subject, name: string, owner: ClassFact | undefined): FieldFact | undefined {
    if (!owner || !name.startsWith('#')) return this.fieldsOf(subject).find((field) => field.name === name);
    const typeArguments = this.supertypeOf(subject, owner.objectName)?.typeArguments ?? [];
    const fields = owner.fields.filter((field) => field.name === name);
    return mapTypesOf(fields, substitution(owner, typeArguments, this.#operandProperties))[0];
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
    return fact && mapTypesOf(properties, substitution(fact, type.typeArguments, this.#operandProperties));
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
    return this.supertypesOf(subject, objectName).at(-1);
  }

  /** All the ways in which it does: `Handler<Opened>` and `Handler<Closed>`. */
  supertypesOf(subject: Subject, objectName: string): readonly NamedType[] {
    return this.#inheritanceOf(subject).supertypes.get(objectName) ?? [];
  }

  /**
   * The object name of an empty subclass that gives a generic class these type arguments. It is not among `all`, so it
   * changes nothing for those who look for a type's implementations.
   */
  specialise(base: Class, type: NamedType): string {
    const key = keyOfType(type);
    const known = this.#specialisations.get(key);
    if (known !== undefined) return known;
    let objectName = describeType(type);
    while (this.#facts.has(objectName)) objectName += "'";
    const subclass = class extends base {};
    Object.defineProperty(subclass, 'name', { value: base.name });
    const { packageKey = '', file = '', line = 0 } = this.factsOf(base) ?? {};
    const members = { implements: [], constructorParameters: undefined, fields: [], methods: [] };
    const place = { objectName, packageKey, file, line };
    this.#facts.set(objectName, { kind: 'class', abstract: false, extends: type, ...place, ...members });
    this.#classes.set(objectName, subclass);
    this.#names.set(subclass, objectName);
    this.#specialisations.set(key, objectName);
    return objectName;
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

  /** For a `Partial<T>` in a base class. The argument may be the very subclass whose members are being worked out. */
  readonly #operandProperties: PropertiesOf = (type) => {
    if (this.#inProgress.has(type.name)) return undefined;
    this.#inProgress.add(type.name);
    const properties = this.propertiesOf(type);
    this.#inProgress.delete(type.name);
    return properties;
  };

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
      const substitute = substitution(parent, typeArguments, this.#operandProperties);
      return this.#inherit(mapClassTypes(parent, substitute), [...path, name]);
    });
    // A class takes members only from the class that it extends; an interface takes them from all its parents.
    const parents = fact.kind === 'interface' ? inherited : inherited.slice(0, fact.extends ? 1 : 0);
    const supertypes = [
      ...this.#frameworkAncestorsOf(fact),
      ...inherited.flatMap((parent) => [...parent.supertypes.values()].flat()),
      ...direct,
    ];
    return {
      supertypes: new Map(supertypes.map(({ name }) => [name, supertypes.filter((type) => type.name === name)])),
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
      .map((ancestor) => namedType(`Millrace\\${ancestor.name}`))
      .filter(({ name }) => name !== fact.extends!.name);
  }
}
