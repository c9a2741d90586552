import type { Attempt, SourceLocation } from '../../../base/errors/index.ts';
import { annotationsOf, lineageOf, ownAnnotationsOf, type Class, type Dictionary } from '../../../base/values/index.ts';
import {
  describeType,
  membersOf,
  type FieldFact,
  type Reflection,
  type TypeFact,
} from '../../../core/reflection/index.ts';
import type { ColumnOptions } from '../../database/index.ts';
import { persistenceError } from '../errors.ts';
import type {
  ColumnDefinition,
  EmbeddedDefinition,
  EntityDefinition,
  EntityOptions,
  PropertyDefinition,
  RelationDefinition,
  RelationOptions,
} from './entity-definition.ts';
import { columnTypeOf } from './inferred-columns.ts';
import { isMarkedAsStored, isUnmarkedMixinField, NOT_STORED, RELATIONS } from './unstored-fields.ts';
import { ValueShapes } from './values/value-shape.ts';

const COLUMN_TYPES =
  /^(string|text|smallint|integer|bigint|float|decimal|boolean|datetime|date|json|simple_array|array|blob)$/;

/** A field, with the class through which it is seen. */
interface Member {
  readonly owner: Class;
  readonly field: FieldFact;
}

/** Reads the application's entities from their types and decorators. */
export class ReflectedDefinitions {
  readonly #entityNames: Set<string>;
  readonly #aggregateRoots: Set<Class | undefined>;
  readonly #shapes: ValueShapes;

  constructor(
    private readonly reflection: Reflection,
    private readonly builtIn: readonly EntityDefinition[],
    private readonly attempt: Attempt,
  ) {
    const reflected = reflection.classesAnnotatedWith('entity').map((type) => reflection.nameOf(type)!);
    this.#entityNames = new Set([...reflected, ...builtIn.map((definition) => definition.objectName)]);
    const repositories = reflection.implementationsOf('Millrace\\Repository');
    this.#aggregateRoots = new Set(repositories.map(({ objectName }) => this.#findEntityOf(objectName)));
    this.#shapes = new ValueShapes(reflection, (type) => {
      const { members, lost } = this.#valueMembers(type);
      return lost ? undefined : members.map(({ field }) => field);
    });
  }

  all(): EntityDefinition[] {
    const reflected = this.reflection.classesAnnotatedWith('entity').map((type) => this.#entity(type));
    return [...this.builtIn, ...reflected.map((definition) => withInferredInverseSides(definition, reflected))];
  }

  entityOfRepository(repository: Class | string): Class {
    const type = this.#findEntityOf(repository);
    if (type) return type;
    const { objectName, file, line } = this.reflection.factsOf(repository) ?? {};
    throw persistenceError('ENTITY_MAPPING', `The repository ${objectName} names no entity.`, {
      file,
      line,
      subject: { kind: 'class', name: String(objectName) },
      hint: 'Let it extend Repository<Post>, where Post is exported and marked with @entity().',
    });
  }

  #findEntityOf(repository: Class | string): Class | undefined {
    const argument = this.reflection.supertypeOf(repository, 'Millrace\\Repository')?.typeArguments[0];
    if (argument?.kind !== 'named' || !this.#entityNames.has(argument.name)) return undefined;
    return (
      this.builtIn.find(({ objectName }) => objectName === argument.name)?.type ??
      this.reflection.classOf(argument.name)
    );
  }

  #entity(type: Class): EntityDefinition {
    const { objectName, abstract, file, line } = this.reflection.factsOf(type)!;
    const parent = lineageOf(type).findLast((one) => one !== type && ownAnnotationsOf(one, 'entity').length > 0);
    const parentFields =
      parent &&
      this.reflection.fieldsOf(parent).filter((field) => !isUnmarkedMixinField(parent, field, this.reflection));
    const inherited = new Set(parentFields?.map((field) => field.name));
    const members = this.#storedMembers(type).filter(({ field }) => !inherited.has(field.name));
    const properties = this.#propertiesOf(members, (one) => this.#relation(one) ?? this.#value(one, []));
    const marked = (name: string): string[] =>
      members.filter((one) => optionsOf(one, name)).map((one) => one.field.name);
    return {
      ...ownAnnotationsOf<EntityOptions>(type, 'entity')[0]!.options,
      type,
      objectName,
      abstract,
      properties,
      faultyProperties: members.map(({ field }) => field.name).filter((name) => !Object.hasOwn(properties, name)),
      identity: marked('identity'),
      identifier: marked('identifier')[0],
      version: marked('version')[0],
      cascade: lineageOf(type).some((one) => this.#aggregateRoots.has(one)) ? [] : ['persist', 'remove'],
      constructorParameters: this.#parameterNames(type),
      location: { file, line },
    };
  }

  #propertiesOf<Definition>(
    members: readonly Member[],
    define: (member: Member) => Definition,
  ): Dictionary<Definition> {
    return Object.fromEntries(
      members.flatMap((member) => this.attempt(() => [[member.field.name, define(member)]]) ?? []),
    );
  }

  #storedMembers(owner: Class): Member[] {
    const members = this.reflection.fieldsOf(owner).map((field) => ({ owner, field }));
    return members.filter((member) => {
      if (isUnmarkedMixinField(owner, member.field, this.reflection)) return false;
      const isMarked = isMarkedAsStored(owner, member.field);
      const isPrivate = member.field.name.startsWith('#');
      if (isPrivate && isMarked)
        this.attempt(() => this.#refuse(member, 'is #private, so it cannot be stored.', 'Use the keyword private.'));
      return (
        !isPrivate && (member.field.kind === 'field' || isMarked) && !NOT_STORED.some((name) => optionsOf(member, name))
      );
    });
  }

  /** A #private field of a value object goes in by the constructor's parameter of its name, and out by such a getter. */
  #valueMembers(owner: Class): { members: Member[]; lost: Member | undefined } {
    const members = this.#storedMembers(owner);
    const fields = this.reflection.fieldsOf(owner);
    const isStored = (name: string): boolean => members.some(({ field }) => field.name === name);
    const parameters = this.#parameterNames(owner).filter((name) => !isStored(name));
    const unreadable: Member[] = [];
    for (const field of fields.filter(({ name, isFunction }) => name.startsWith('#') && !isFunction)) {
      if (field.kind !== 'field' || NOT_STORED.some((name) => optionsOf({ owner, field }, name))) continue;
      const getter = fields.find(({ name }) => name === field.name.slice(1) && parameters.includes(name));
      if (getter)
        members.push({ owner, field: getter.type.kind === 'unknown' ? { ...getter, type: field.type } : getter });
      else unreadable.push({ owner, field });
    }
    const lost = unreadable.find(({ field }) => members.length === 0 || parameters.includes(field.name.slice(1)));
    return { members, lost };
  }

  #relation(member: Member): RelationDefinition | undefined {
    const marked = RELATIONS.find((name) => optionsOf(member, name));
    const [type] = presentTypes(member.field.type);
    const lazy = type?.kind === 'named' && /^Millrace\\(Collection|Ref)$/.test(type.name);
    const isToMany = type?.kind === 'array' || (lazy && type.name.endsWith('Collection'));
    const held = lazy ? type.typeArguments[0] : type?.kind === 'array' ? type.element : member.field.type;
    const [target, ...others] = held ? presentTypes(held) : [];
    if (target?.kind !== 'named' || others.length > 0 || !this.#entityNames.has(target.name)) {
      if (!marked && !lazy) return undefined;
      this.#refuse(
        member,
        'is a relation, but its type names no single entity.',
        'Mark the other class with @entity().',
      );
    }
    if (isToMany !== (marked ?? 'manyToOne').endsWith('Many')) {
      const hint = `Mark it with ${isToMany ? '@oneToMany() or @manyToMany()' : '@manyToOne() or @oneToOne()'}.`;
      this.#refuse(member, `holds ${isToMany ? 'many entities' : 'one entity'}.`, hint);
    }
    const column = optionsOf<ColumnOptions>(member, 'column');
    const mayBeEmpty = isToMany || column?.nullable || absenceOf({ ...member.field, type: held! }) !== undefined;
    return {
      ...column,
      ...(marked && optionsOf<RelationOptions>(member, marked)),
      relation: marked ?? 'manyToOne',
      target: target.name,
      lazy,
      required: !mayBeEmpty,
      optional: absenceOf(member.field) === 'undefined',
      location: this.#locate(member),
    };
  }

  #value(member: Member, embedding: readonly Class[]): ColumnDefinition | EmbeddedDefinition {
    const { field } = member;
    const options = optionsOf<ColumnOptions>(member, 'column');
    const absence = absenceOf(field);
    const common = {
      nullable: !!absence,
      optional: absence === 'undefined',
      location: this.#locate(member),
      ...options,
    };
    const types = presentTypes(field.type);
    const embeds =
      types.length === 1 && types[0]!.kind === 'named' ? this.reflection.classOf(types[0]!.name) : undefined;
    if (embeds && annotationsOf(embeds, 'valueObject').length > 0 && !options?.type) {
      if (embedding.includes(embeds)) this.#refuse(member, 'embeds a value object in itself.');
      const { members, lost } = this.#valueMembers(embeds);
      const hint = 'Give the class a getter and a constructor parameter of that name, or use the keyword private.';
      if (lost) this.#refuse(lost, 'is #private, so its value would be lost.', hint);
      return {
        ...common,
        embeds,
        constructorParameters: this.#parameterNames(embeds),
        properties: this.#propertiesOf(members, (one) => this.#value(one, [...embedding, embeds])),
      };
    }
    const type = options?.type ?? (optionsOf(member, 'version') ? 'integer' : columnTypeOf(types, this.reflection));
    if (type === undefined) {
      const hint =
        'Declare its type, give it @column({ type }) or @transient(), or mark its class as an entity or value object.';
      this.#refuse(member, `is of the type ${describeType(field.type)}, which no column can hold.`, hint);
    }
    if (!COLUMN_TYPES.test(type)) this.#refuse(member, `has the unknown column type "${type}".`);
    // An empty list is stored as null.
    const nullable = common.nullable || (type === 'simple_array' && options?.nullable === undefined);
    return { ...common, type, nullable, holds: this.#shapes.of([field.type]) };
  }

  #parameterNames(type: Class): string[] {
    return this.reflection.constructorParametersOf(type).map((parameter) => parameter.name);
  }

  #locate({ owner, field }: Member): SourceLocation {
    const lineage = lineageOf(owner).map((type) => this.reflection.factsOf(type));
    const facts = lineage.findLast((one) => one?.fields.some(({ name }) => name === field.name));
    return { file: facts?.file, line: field.line };
  }

  #refuse(member: Member, problem: string, hint?: string): never {
    const name = `${this.reflection.nameOf(member.owner)}.${member.field.name}`;
    const subject = { kind: 'property', name } as const;
    throw persistenceError('ENTITY_MAPPING', `${name} ${problem}`, { ...this.#locate(member), subject, hint });
  }
}

/** A `@oneToMany()` needs no `mappedBy` if exactly one field leads back. */
function withInferredInverseSides(definition: EntityDefinition, all: readonly EntityDefinition[]): EntityDefinition {
  const infer = (property: PropertyDefinition): PropertyDefinition => {
    if (!('relation' in property) || property.relation !== 'oneToMany' || property.mappedBy || property.joinTable)
      return property;
    const others = Object.entries(all.find(({ objectName }) => objectName === property.target)?.properties ?? {});
    const back = others.filter(
      ([, one]) => 'relation' in one && one.relation === 'manyToOne' && one.target === definition.objectName,
    );
    return back.length === 1 ? { ...property, mappedBy: back[0]![0] } : property;
  };
  const properties = Object.entries(definition.properties).map(([name, property]) => [name, infer(property)]);
  return { ...definition, properties: Object.fromEntries(properties) };
}

function optionsOf<Options = object>({ owner, field }: Member, name: string): Options | undefined {
  return annotationsOf<Options>(owner, name).findLast(({ member }) => member === field.name)?.options;
}

function presentTypes(type: TypeFact): TypeFact[] {
  return membersOf(type).filter(({ kind }) => kind !== 'null' && kind !== 'undefined');
}

/** What the field holds when it has no value, if it may have none. */
function absenceOf({ type, optional }: FieldFact): 'null' | 'undefined' | undefined {
  const kinds = membersOf(type).map(({ kind }) => kind);
  if (kinds.includes('null')) return 'null';
  return optional || kinds.includes('undefined') ? 'undefined' : undefined;
}
