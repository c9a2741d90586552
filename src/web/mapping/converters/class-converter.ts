import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import { annotationsOf, isPlainObject, type Class, type Dictionary } from '../../../base/values/index.ts';
import {
  isNullable,
  namedType,
  withoutNull,
  type NamedType,
  type ParameterFact,
  type Reflection,
  type TypeFact,
} from '../../../core/reflection/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import { findEntity } from '../entity-finder.ts';
import {
  failAsMissing,
  FAILED,
  isBlank,
  type Convert,
  type ConverterFactory,
  type Entry,
  type MappingStep,
} from '../mapping-step.ts';
import { shapeOf, type ObjectShape } from '../object-shape.ts';
import { PathSteps } from '../path-steps.ts';
import { allowedEntries, convertEntries } from './list-converters.ts';
import { EditedInstance } from './omitted-values.ts';
import { failAsNoObject, knownEntries, missingEntries } from './plain-object-converter.ts';
import { EntityInput, intoPlace } from './stored-input.ts';
import { declaredTypeOf } from './union-converter.ts';

export interface ClassEnvironment {
  readonly reflection: Reflection;
  readonly persistence: PersistenceManager;
  /** In which the visitor writes numbers. */
  readonly locale: () => string;
  /** For a type whose instances belong to the container, a function that gets one. */
  serviceFor(type: TypeFact): (() => unknown) | undefined;
}

/** The application's classes and entities, and interfaces by way of `__type`. */
export function classConverters(environment: ClassEnvironment): ConverterFactory {
  const { reflection, persistence } = environment;
  const converters = new Map<string, ClassConverter>();
  const pathSteps = new PathSteps(persistence);
  return (type, converterFor) => {
    if (type.kind !== 'named') return undefined;
    const isKnown = reflection.factsOf(type.name) !== undefined || persistence.isEntity(type.name);
    if (!isKnown || environment.serviceFor(type)) return undefined;
    const converterOf = (wanted: NamedType): ClassConverter => {
      const key = JSON.stringify(wanted);
      if (!converters.has(key)) converters.set(key, new ClassConverter(wanted, environment, pathSteps, converterFor));
      return converters.get(key)!;
    };
    const declared = converterOf(type);
    return (source, step) => {
      if (!isPlainObject(source) || source.__type === undefined) return declared.convert(source, step);
      const chosen = chosenType(source.__type, type.name, reflection, step);
      return (chosen === type.name ? declared : converterOf(namedType(chosen))).convert(source, step);
    };
  };
}

function chosenType(choice: unknown, declared: string, reflection: Reflection, step: MappingStep): string {
  const name = typeof choice === 'string' ? choice.replace(/^\\/, '') : '';
  if (name === declared) return name;
  if (!step.configuration.permitsTypeOverride)
    throw step.notAllowed('may not choose its type', 'Call allowTypeOverride().');
  if (reflection.isSubtypeOf(name, declared)) return name;
  throw step.invalid('has a "__type" that is no subtype of the declared one');
}

/** The class whose members have the types that those of a `Page<Post>` have. */
function withTypeArguments(type: Class, declared: NamedType, reflection: Reflection): Class {
  return declared.typeArguments.length === 0 ? type : reflection.classOf(reflection.specialise(type, declared))!;
}

class ClassConverter {
  readonly #objectName: string;
  readonly #type: Class | undefined;
  readonly #isEntity: boolean;
  readonly #shape: ObjectShape;
  /** The constructor's parameters that input fills, as opposed to the container. */
  readonly #parameters: readonly ParameterFact[];
  readonly #parameterTypes: ReadonlyMap<string, TypeFact>;

  constructor(
    declared: NamedType,
    private readonly environment: ClassEnvironment,
    private readonly pathSteps: PathSteps,
    private readonly converterFor: (type: TypeFact) => Convert,
  ) {
    const { reflection, persistence } = environment;
    const objectName = (this.#objectName = declared.name);
    this.#isEntity = persistence.isEntity(objectName);
    this.#type =
      reflection.classOf(objectName) ?? (this.#isEntity ? persistence.entityType(objectName)!.type : undefined);
    this.#shape = this.#type
      ? shapeOf(withTypeArguments(this.#type, declared, reflection), reflection)
      : { parameters: [], properties: new Map(), required: [] };
    this.#parameters = this.#shape.parameters.filter(({ type, rest }) => !rest && !environment.serviceFor(type));
    this.#parameterTypes = new Map(this.#parameters.map((parameter) => [parameter.name, declaredTypeOf(parameter)]));
  }

  convert(source: unknown, step: MappingStep): MaybePromise<unknown> {
    if (isBlank(source)) return failAsMissing(source, step);
    if (isPlainObject(source)) return this.#convertData(source, step);
    if (typeof source === 'object') {
      // After a forward, the argument may be the object itself.
      const isInstance = this.#type ? source instanceof this.#type : this.#isImplementedBy(source!);
      return isInstance ? source : failAsNoObject(source, step);
    }
    if (this.#isEntity) return this.#find(source, step);
    return this.#parameters.length === 1 ? this.#wrap(source, step) : failAsNoObject(source, step);
  }

  #isImplementedBy(object: object): boolean {
    return this.environment.reflection.isSubtypeOf(object.constructor as Class, this.#objectName);
  }

  #convertData({ __identity: identity, __type: _type, ...data }: Dictionary, step: MappingStep): MaybePromise<unknown> {
    const given = Object.entries(data);
    const entries = given.length === 0 ? given : allowedEntries(given, step);
    if (!this.#isEntity || isBlank(identity)) return this.#create(entries, step);
    const found = this.#find(identity, step);
    return entries.length === 0 ? found : andThen(found, (entity) => this.#modify(entity, entries, step));
  }

  #find(identity: unknown, step: MappingStep): MaybePromise<object> {
    const found = findEntity(this.environment.persistence, this.#type!, identity, step, this.#converterOf);
    return andThen(found, (entity) => this.pathSteps.admit(entity, step));
  }

  readonly #converterOf = (name: string): Convert => {
    const declared = this.environment.reflection.fieldsOf(this.#objectName).find((field) => field.name === name);
    return this.converterFor(this.#shape.properties.get(name)?.type ?? declared?.type ?? { kind: 'string' });
  };

  #modify(entity: object, entries: readonly Entry[], step: MappingStep): MaybePromise<object> {
    const { configuration } = step;
    const isShown = configuration.shownAs(this.environment.persistence.identifierOf(entity)!) !== undefined;
    const isOpen =
      configuration.modifiesAnyEntity && entries.every(([name]) => configuration.allowsOfUnshownEntity(name));
    if (!isShown && !isOpen) {
      throw step.notAllowed('may not be changed', 'Bind the form to this object, or call allowModification().');
    }
    const identifiers = annotationsOf(this.#type!, 'identifier').map(({ member }) => member);
    const names = [...this.#shape.properties.keys()].filter((name) => !identifiers.includes(name));
    const input = this.#inputFor(entity, step);
    const converterOf = (name: string): Convert => intoPlace(this.#converterOf(name), step, name);
    const known = knownEntries(entries, names, step);
    const noted = this.pathSteps.noteHeld(entity, known, step);
    const converting = andThen(noted, () => convertEntries(known, step, converterOf));
    return andThen(converting, (converted) => {
      const values = this.pathSteps.withKept(converted, step);
      (step.run.modified ??= []).push(entity);
      step.run.nowOrLater(() => input.write(values, (changes) => this.#write(entity, changes)));
      return entity;
    });
  }

  #create(entries: readonly Entry[], step: MappingStep): MaybePromise<unknown> {
    if (!step.configuration.permitsCreation) {
      throw step.notAllowed('may not be created', 'Use a form, or call allowProperties() or allowCreation().');
    }
    const given = knownEntries(entries, [...this.#parameterTypes.keys(), ...this.#shape.properties.keys()], step);
    const input = this.#isEntity ? this.#inputFor(undefined, step) : undefined;
    const edited = this.#isEntity ? undefined : EditedInstance.at(step, this.#type, given);
    const kept = edited?.keptArguments(this.#parameters) ?? [];
    const missing = missingEntries(this.#parameters, [...given, ...kept]);
    const converted = convertEntries([...given, ...missing], step, (name) =>
      intoPlace(
        this.converterFor(this.#parameterTypes.get(name) ?? this.#shape.properties.get(name)!.type),
        step,
        name,
      ),
    );
    return andThen(converted, (values) => {
      const parameterValues = new Map([...kept, ...values].filter(([name]) => this.#parameterTypes.has(name)));
      if ([...parameterValues.values()].includes(FAILED)) return FAILED;
      const others = values.filter(([name]) => !parameterValues.has(name));
      const object = this.#construct(parameterValues, step);
      edited?.carryFieldsTo(object, this.#parameters, (earlier) => this.#construct(new Map(earlier), step));
      this.#write(object, others);
      input?.write(values, () => object);
      this.#requireFields(object, values, step);
      return object;
    });
  }

  #inputFor(stored: object | undefined, step: MappingStep): EntityInput {
    const { persistence, locale } = this.environment;
    return new EntityInput(persistence.entityType(stored ?? this.#type)!, step, stored, locale);
  }

  /** Only the new object shows which fields its initialisers, constructor and setters have left without a value. */
  #requireFields(object: object, given: readonly Entry[], step: MappingStep): void {
    for (const { name, type } of this.#shape.required) {
      const isFilled = (object as Dictionary)[name] !== undefined || given.some(([givenName]) => givenName === name);
      if (isFilled || !this.#isLeftToInput(name, type, step)) continue;
      if (isNullable(type)) this.#write(object, [[name, null]]);
      else failAsMissing(undefined, step.child(name));
    }
  }

  /** What input may not write is the action's to fill. So are an entity's owner and dates, unless they are listed. */
  #isLeftToInput(name: string, type: TypeFact, { configuration }: MappingStep): boolean {
    if (configuration.decide(name) !== 'map') return false;
    const { kind } = withoutNull(type);
    return !this.#isEntity || configuration.lists(name) || (kind !== 'named' && kind !== 'date');
  }

  /** A class around one value, such as `EmailAddress`, is made from that value alone. */
  #wrap(source: unknown, step: MappingStep): MaybePromise<unknown> {
    const [{ name, type }] = this.#parameters as [ParameterFact];
    if (type.kind === 'named') return failAsNoObject(source, step);
    return andThen(this.converterFor(type)(source, step), (value) =>
      value === FAILED ? FAILED : this.#construct(new Map([[name, value]]), step),
    );
  }

  #construct(values: ReadonlyMap<string, unknown>, step: MappingStep): object {
    const { reflection, serviceFor } = this.environment;
    if (!this.#type || reflection.factsOf(this.#objectName)?.abstract) throw step.invalid('needs a "__type"');
    const parameters = this.#shape.parameters.filter(({ rest }) => !rest);
    const valueOf = ({ name, type }: ParameterFact): unknown =>
      values.has(name) ? values.get(name) : serviceFor(type)?.();
    return Reflect.construct(this.#type, parameters.map(valueOf)) as object;
  }

  /** Properties that failed are left out, so that the others can still be validated. */
  #write(object: object, values: readonly Entry[]): object {
    for (const [name, value] of values) if (value !== FAILED) this.#shape.properties.get(name)!.write(object, value);
    return object;
  }
}
