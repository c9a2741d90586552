import { annotationsOf, lowerFirst, type Class, type Dictionary } from '../../base/values/index.ts';
import {
  membersOf,
  UNKNOWN,
  withoutNull,
  type FieldFact,
  type ParameterFact,
  type Reflection,
  type TypeFact,
} from '../../core/reflection/index.ts';
import { Collection, Ref } from '../../data/persistence/index.ts';
import { declaredTypeOf } from './converters/union-converter.ts';

export interface WritableProperty {
  /** What the input is converted to: for a `Collection` a list, and for a `Ref` its entity. */
  readonly type: TypeFact;
  write(object: object, value: unknown): void;
}

/** The ways in which values get into the instances of a class. */
export interface ObjectShape {
  readonly parameters: readonly ParameterFact[];
  readonly properties: ReadonlyMap<string, WritableProperty>;
  /** The writable fields whose types don't admit `undefined`, less those that the framework fills. */
  readonly required: readonly FieldFact[];
}

const NEVER_MAPPED = ['inject', 'injectConfiguration'];
const FILLED_ON_SAVING = ['identifier', 'version'];

/** Input reaches only what the class's other users reach: its constructor, public fields and setters. */
export function shapeOf(type: Class, reflection: Reflection): ObjectShape {
  const excluded = annotationsOf(type).flatMap(({ name, member }) => (NEVER_MAPPED.includes(name) ? member : []));
  const properties = new Map<string, WritableProperty>();
  for (const field of reflection.fieldsOf(type)) {
    const property = field.visibility === 'public' && !excluded.includes(field.name) && writableField(field);
    if (property) properties.set(field.name, property);
  }
  for (const { name, visibility, parameters } of reflection.methodsOf(type)) {
    if (visibility !== 'public' || parameters.length !== 1 || !/^set[A-Z]/.test(name)) continue;
    properties.set(lowerFirst(name.slice(3)), {
      type: declaredTypeOf(parameters[0]!),
      write: (object, value) => (object as Dictionary<(value: unknown) => void>)[name]!(value),
    });
  }
  const filled = annotationsOf(type).flatMap(({ name, member }) => (FILLED_ON_SAVING.includes(name) ? member : []));
  const required = reflection
    .fieldsOf(type)
    .filter((field) => needsValue(field) && properties.has(field.name) && !filled.includes(field.name));
  return { parameters: reflection.constructorParametersOf(type), properties, required };
}

function needsValue({ kind, visibility, optional, type }: FieldFact): boolean {
  const mayBeUndefined = membersOf(type).some((member) => member.kind === 'undefined' || member.kind === 'unknown');
  return kind === 'field' && visibility === 'public' && !optional && !mayBeUndefined;
}

function writableField(field: FieldFact): WritableProperty | undefined {
  const { name } = field;
  const holder = withoutNull(field.type);
  const [content = UNKNOWN] = holder.kind === 'named' ? holder.typeArguments : [];
  const held = (object: object): unknown => (object as Dictionary)[name];
  const assign = (object: object, value: unknown): void => void ((object as Dictionary)[name] = value);
  if (holder.kind === 'named' && holder.name === 'Millrace\\Collection') {
    return {
      type: { kind: 'array', element: content },
      write(object, items) {
        const collection = held(object);
        if (collection instanceof Collection) collection.set(items as object[]);
        else assign(object, new Collection(object, items as object[]));
      },
    };
  }
  if (holder.kind === 'named' && holder.name === 'Millrace\\Ref') {
    return {
      type: holder === field.type ? content : { kind: 'union', members: [...membersOf(content), { kind: 'null' }] },
      write(object, entity) {
        const reference = held(object);
        if (reference instanceof Ref) reference.set(entity);
        else assign(object, new Ref(entity as object));
      },
    };
  }
  return field.readonly ? undefined : { type: declaredTypeOf(field), write: assign };
}
