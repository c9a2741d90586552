import { ownAnnotationsOf } from '../../base/values/index.ts';
import {
  isNullable,
  membersOf,
  type PropertyFact,
  type Reflection,
  type TypeFact,
} from '../../core/reflection/index.ts';
import type { PropertyMapper } from './property-mapper.ts';

/** A part of a declared type that no converter knows. */
export interface UnmappablePart {
  readonly type: TypeFact;
  /** Whether every value has this part. If not, only some input fails. */
  readonly isUnavoidable: boolean;
}

/** Looks into lists, unions and plain data. A class is left alone, since its mapping may allow only some properties. */
export function findUnmappablePart(
  declared: TypeFact,
  mapper: PropertyMapper,
  reflection: Reflection,
): UnmappablePart | undefined {
  const visited = new Set<string>();

  function search(type: TypeFact): UnmappablePart | undefined {
    if (type.kind === 'union') return searchMembers(membersOf(type));
    if (type.kind === 'unknown') return undefined;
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
    if (type.kind !== 'named' || visited.has(type.name) || !isPlainData(type.name, reflection)) return [];
    visited.add(type.name);
    return reflection.propertiesOf(type)!;
  }

  return search(declared);
}

function itemTypeOf(type: TypeFact): TypeFact | undefined {
  if (type.kind === 'array') return type.element;
  if (type.kind === 'record') return type.value;
  const isList = type.kind === 'named' && (type.name === 'Set' || type.name === 'Map');
  return isList ? type.typeArguments.at(-1) : undefined;
}

function isPlainData(objectName: string, reflection: Reflection): boolean {
  if (reflection.factsOf(objectName)?.kind !== 'interface' || reflection.methodsOf(objectName).length > 0) return false;
  const converters = reflection.classesAnnotatedWith('typeConverter');
  return !converters
    .flatMap((type) => ownAnnotationsOf(type, 'typeConverter'))
    .some(({ options }) => options === objectName);
}
