import { MillraceError } from '../../base/errors/index.ts';
import { annotationsOf, type Class } from '../../base/values/index.ts';
import {
  argumentsFit,
  describeType,
  innerTypesOf,
  isOpen,
  keyOfType,
  mentionsParameter,
  namedType,
  type ClassFact,
  type NamedType,
  type Reflection,
  type TypeFact,
} from '../reflection/index.ts';
import { ambiguity, type Definition, type Definitions } from './definitions.ts';
import { objectsError } from './errors.ts';

/** An abstract class of the framework that needs nothing but its type argument, as `Repository<T>` does. */
export interface GenericBase {
  readonly type: Class;
  /** Whether there can be one for the class of this object name. */
  accepts(argument: string): boolean;
}

export interface TypeResolverOptions {
  readonly reflection: Reflection;
  readonly definitions: Definitions;
  readonly genericBases: readonly GenericBase[];
  /** Gets each class that is made for a set of type arguments. */
  readonly onSpecialised: (definition: Definition) => void;
}

type Found = Definition | MillraceError;

/** Ends the descent of a class such as `Tree<T>` that asks for a `Tree<T[]>`. */
const MAX_TYPE_DEPTH = 8;

/** Finds what to inject for a declared type, with its type arguments. */
export class TypeResolver {
  readonly #specialised = new Map<string, Definition>();

  constructor(private readonly options: TypeResolverOptions) {}

  isKnown({ name }: NamedType): boolean {
    return this.options.definitions.isKnown(name) || this.#genericBaseNamed(name) !== undefined;
  }

  find(wanted: NamedType): Found {
    const { reflection, definitions } = this.options;
    if (wanted.typeArguments.length === 0) return definitions.find(wanted.name);
    if (definitions.isSettled(wanted.name)) return this.#specialise(definitions.find(wanted.name), wanted);
    const all = definitions.implementationsOf(wanted.name);
    const key = keyOfType(wanted);
    const exact = all.filter((name) =>
      reflection.supertypesOf(name, wanted.name).some((one) => keyOfType(one) === key),
    );
    const plain = exact.length === 0 ? this.#plainFor(wanted) : undefined;
    if (plain) return plain;
    const names = exact.length > 0 ? exact : all.filter((name) => this.#viewOf(name, wanted));
    if (names.length > 1) return ambiguity(wanted.name, names, describeType(wanted));
    if (names.length === 1) return this.#specialise(definitions.findAs(wanted.name, names[0]!), wanted);
    return all.length > 0 || this.#genericBaseNamed(wanted.name)
      ? this.#mismatch(wanted)
      : definitions.find(wanted.name);
  }

  /** Every implementation but the holder's own class. Undefined if the type is not one that others implement. */
  findAll(wanted: NamedType, holder: Class | undefined): Found | undefined {
    const { reflection, definitions } = this.options;
    const implementations = definitions.implementationsOf(wanted.name);
    const facts = reflection.factsOf(wanted.name);
    const isConcrete = facts?.kind === 'class' && !facts.abstract;
    if (implementations.length === 0 && (isConcrete || !facts)) return undefined;
    const names = implementations.filter((name) => this.#viewOf(name, wanted));
    const found = [...(isConcrete ? [wanted.name] : []), ...names].map((name) => definitions.find(name));
    const members = new Map<unknown, Definition>();
    for (const each of found) {
      if (each instanceof MillraceError) return each;
      const identity = each.type ?? each.name;
      if (identity !== holder && !members.has(identity)) members.set(identity, this.#specialise(each, wanted));
    }
    const list = { name: `${describeType(wanted)}[]`, members: [...members.values()] };
    return { ...list, scope: 'prototype', type: undefined, facts: undefined, configuration: {} };
  }

  /** Whether what the class is given, or what it is to the framework, depends on its type parameters. */
  dependsOnTypeArguments({ type, facts }: Definition): boolean {
    const { reflection, genericBases } = this.options;
    if (!type || !facts?.typeParameters) return false;
    const { objectName, typeParameters } = facts;
    const injected = annotationsOf(type, 'inject').map(({ member }) => member);
    const members = [
      ...reflection.constructorParametersOf(objectName),
      ...reflection.fieldsOf(objectName).filter(({ name }) => injected.includes(name)),
      ...reflection
        .methodsOf(objectName)
        .flatMap(({ name, parameters }) => (name.startsWith('inject') ? parameters : [])),
    ];
    const bases = genericBases.flatMap((base) => reflection.supertypesOf(objectName, objectNameOf(base)));
    return [...members.map((member) => member.type), ...bases].some((one) => mentionsParameter(one, typeParameters));
  }

  /** The supertype by which a class fits the wanted type, if there is one. */
  #viewOf(className: string, wanted: NamedType): NamedType | undefined {
    const { reflection } = this.options;
    return reflection.supertypesOf(className, wanted.name).findLast((view) => argumentsFit(view, wanted, reflection));
  }

  #genericBaseNamed(name: string): GenericBase | undefined {
    return this.options.genericBases.find((base) => objectNameOf(base) === name);
  }

  #plainFor(wanted: NamedType): Found | undefined {
    const base = this.#genericBaseNamed(wanted.name);
    const [argument] = wanted.typeArguments;
    if (!base || argument?.kind !== 'named' || !base.accepts(argument.name)) return undefined;
    const { definitions } = this.options;
    // The framework's classes have no facts, and go by their names: `Millrace\AccountRepository`.
    const builtIn = argument.name + base.type.name;
    if (builtIn.startsWith('Millrace\\') && definitions.isKnown(builtIn)) return definitions.find(builtIn);
    return this.#subclassOf(base.type, wanted, { scope: 'singleton', configuration: {} });
  }

  #specialise<Given extends Found>(found: Given, wanted: NamedType): Given | Definition {
    if (found instanceof MillraceError || !this.dependsOnTypeArguments(found)) return found;
    const { factoryObjectName, factoryMethodName } = found.configuration;
    if (factoryObjectName ?? factoryMethodName) return found;
    const type = this.#inferred(found.facts!, wanted);
    if (type.typeArguments.every(isOpen) || depthOf(type) > MAX_TYPE_DEPTH) return found;
    return this.#subclassOf(found.type!, type, found);
  }

  /** `MemoryStore<T>`, which implements `Store<T>`, is a `MemoryStore<Post>` where a `Store<Post>` is wanted. */
  #inferred({ objectName, typeParameters = [], typeDefaults }: ClassFact, wanted: NamedType): NamedType {
    if (objectName === wanted.name) return wanted;
    const view = this.#viewOf(objectName, wanted);
    const argumentFor = (text: string): TypeFact =>
      (view && counterpartOf(text, view, wanted)) ?? typeDefaults?.[text] ?? { kind: 'unknown', text };
    return namedType(objectName, typeParameters.map(argumentFor));
  }

  #subclassOf(
    base: Class,
    type: NamedType,
    { scope, configuration }: Pick<Definition, 'scope' | 'configuration'>,
  ): Definition {
    const { reflection, onSpecialised } = this.options;
    const name = reflection.specialise(base, type);
    if (!this.#specialised.has(name)) {
      const definition = {
        name,
        scope,
        configuration,
        type: reflection.classOf(name),
        facts: reflection.factsOf(name),
      };
      this.#specialised.set(name, definition);
      onSpecialised(definition);
    }
    return this.#specialised.get(name)!;
  }

  #mismatch(wanted: NamedType): MillraceError {
    const { reflection, definitions } = this.options;
    const views = definitions
      .implementationsOf(wanted.name)
      .flatMap((name) => reflection.supertypesOf(name, wanted.name));
    const others = [...new Set(views.map(describeType))].join(', ');
    return objectsError('OBJECT_UNKNOWN', `No class implements ${describeType(wanted)}.`, {
      subject: { kind: 'class', name: wanted.name },
      hint: others ? `Check its type arguments. There are classes for ${others}.` : 'Check its type arguments.',
    });
  }
}

function objectNameOf({ type }: GenericBase): string {
  return `Millrace\\${type.name}`;
}

/** What `actual` has in the place where `pattern` has the type parameter. */
function counterpartOf(parameter: string, pattern: TypeFact, actual: TypeFact): TypeFact | undefined {
  if (pattern.kind === 'unknown') return pattern.text === parameter ? actual : undefined;
  if (pattern.kind !== actual.kind) return undefined;
  const actuals = innerTypesOf(actual);
  return innerTypesOf(pattern)
    .map((inner, index) => actuals[index] && counterpartOf(parameter, inner, actuals[index]))
    .find(Boolean);
}

function depthOf(type: TypeFact): number {
  return 1 + Math.max(0, ...innerTypesOf(type).map(depthOf));
}
