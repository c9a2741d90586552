import { annotationsOf } from '../../base/values/index.ts';
import {
  isNullable,
  membersOf,
  withoutNull,
  type PropertyFact,
  type Reflection,
  type TypeFact,
} from '../../core/reflection/index.ts';
import { converterClassesOf } from './converters/type-converter.ts';
import { shapeOf } from './object-shape.ts';
import type { PropertyMapper } from './property-mapper.ts';

/** A part of a declared type that no converter knows. */
export interface UnmappablePart {
  readonly type: TypeFact;
  /** Whether every value has this part. If not, only some input fails. */
  readonly isUnavoidable: boolean;
}

export interface MappedTypes {
  readonly mapper: PropertyMapper;
  readonly reflection: Reflection;
  /** Whether the container fills it, and not the input. */
  isService(type: TypeFact): boolean;
}

/** Looks into lists, unions, plain data and classes. An entity is left alone, since it may merely be looked up. */
export function findUnmappablePart(declared: TypeFact, types: MappedTypes): UnmappablePart | undefined {
  const { mapper, reflection } = types;
  const visited = new Set<string>();

  function search(type: TypeFact): UnmappablePart | undefined {
    if (type.kind === 'union') return searchMembers(membersOf(type));
    if (type.kind === 'unknown') return isTuple(type.text) ? { type, isUnavoidable: false } : undefined;
    if (mapper.isOpaque(type)) return { type, isUnavoidable: true };
    const item = itemTypeOf(type);
    if (item) return search(item);
    const parts = propertiesOf(type).flatMap((property) => searchProperty(property) ?? []);
    return parts.find(({ isUnavoidable }) => isUnavoidable) ?? parts[0];
  }

  function searchMembers(members: readonly TypeFact[]): UnmappablePart | undefined {
    const parts = members.map(search);
    const first = parts.find((part) => part !== undefined);
    return first && { ...first, isUnavoidable: parts.every((part) => part?.isUnavoidable) };
  }

  function searchProperty({ type, optional }: PropertyFact): UnmappablePart | undefined {
    const part = search(type);
    return part && (optional || isNullable(type)) ? { ...part, isUnavoidable: false } : part;
  }

  function propertiesOf(type: TypeFact): readonly PropertyFact[] {
    if (type.kind === 'object') return type.properties;
    if (type.kind !== 'named' || visited.has(type.name) || converterClassesOf(reflection).has(type.name)) return [];
    visited.add(type.name);
    return isPlainData(type.name, reflection) ? reflection.propertiesOf(type)! : inputsOfClass(type.name, types);
  }

  return search(declared);
}

function itemTypeOf(type: TypeFact): TypeFact | undefined {
  if (type.kind === 'array') return type.element;
  if (type.kind === 'record') return type.value;
  const isList = type.kind === 'named' && (type.name === 'Set' || type.name === 'Map');
  return isList ? type.typeArguments.at(-1) : undefined;
}

/** Reflection reads one as unknown, so it would get the input as it was sent. */
function isTuple(text = ''): boolean {
  return text.startsWith('[');
}

function isPlainData(objectName: string, reflection: Reflection): boolean {
  return reflection.factsOf(objectName)?.kind === 'interface' && reflection.methodsOf(objectName).length === 0;
}

/** The constructor's parameters and the writable fields. The mapping may allow only some of the latter. */
function inputsOfClass(objectName: string, { reflection, isService }: MappedTypes): PropertyFact[] {
  const type = reflection.classOf(objectName);
  if (!type || reflection.factsOf(type)!.abstract || annotationsOf(type, 'entity').length > 0) return [];
  const { parameters, properties } = shapeOf(type, reflection);
  const fields = reflection.fieldsOf(type).flatMap(({ name }) => {
    const property = properties.get(name);
    return property ? { name, type: property.type, optional: true } : [];
  });
  return [...parameters.filter(({ rest }) => !rest), ...fields].filter((input) => !isService(withoutNull(input.type)));
}
