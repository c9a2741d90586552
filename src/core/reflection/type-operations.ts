import type { NamedType, PropertyFact, TypeFact } from './facts.ts';
import {
  isNullable,
  isOpen,
  keyOfType,
  mapInnerTypes,
  membersOf,
  namedType,
  unionOf,
  UNKNOWN,
  withOrigins,
  withoutNull,
} from './types.ts';

/** The public data of a class or interface. */
export type PropertiesOf = (type: NamedType) => readonly PropertyFact[] | undefined;

export interface Generic {
  readonly typeParameters?: readonly string[];
  readonly typeDefaults?: Readonly<Record<string, TypeFact>>;
}

type Operation = (operands: readonly TypeFact[], propertiesOf: PropertiesOf) => TypeFact;

/** TypeScript's utility types, and its operators under the names that they have in summaries. */
const OPERATIONS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ['NonNullable', ([type = UNKNOWN]) => withoutNull(type)],
  ['Exclude', (operands) => filterMembers(operands, false)],
  ['Extract', (operands) => filterMembers(operands, true)],
  ['Partial', forEachMember(reshaping((property) => [partialOf(property)]))],
  ['Required', forEachMember(reshaping((property) => [requiredOf(property)]))],
  ['Pick', reshaping((property, keys) => (isListed(property, keys) ? [property] : []))],
  ['Omit', reshaping((property, keys) => (isListed(property, keys) ? [] : [property]))],
  ['keyof', keysOf],
  ['[]', indexedAccess],
  ['&', forEachMember(intersectionOf)],
]);

/** The result of a utility type or operator. Undefined for any other name. */
export function evaluate(type: NamedType, propertiesOf: PropertiesOf): TypeFact | undefined {
  const operation = OPERATIONS.get(type.name);
  if (operation === undefined) return undefined;
  const isBranded = type.name === '&' && type.typeArguments.some(isPrimitive);
  const mustWait = !isBranded && type.typeArguments.flatMap(membersOf).some(isOpen);
  return mustWait ? { kind: 'unknown', pending: type } : operation(type.typeArguments, propertiesOf);
}

/** A function that puts the arguments in place of the type parameters, and finishes what waited for them. */
export function substitution(
  { typeParameters = [] }: Generic,
  typeArguments: readonly TypeFact[],
  propertiesOf: PropertiesOf,
): (type: TypeFact) => TypeFact {
  if (typeParameters.length === 0) return (type) => type;
  const substitute = (type: TypeFact): TypeFact => {
    if (type.kind !== 'unknown') return mapInnerTypes(type, substitute);
    const { pending, text = '', origins } = type;
    const result = pending
      ? evaluate(namedType(pending.name, pending.typeArguments.map(substitute)), propertiesOf)
      : typeArguments[typeParameters.indexOf(text)];
    if (result === undefined) return type;
    return origins ? withOrigins(result, (earlier) => [...earlier, ...origins]) : result;
  };
  return substitute;
}

/** The arguments, with the defaults for those that are left out. */
export function withDefaults(generic: Generic, given: readonly TypeFact[], propertiesOf: PropertiesOf): TypeFact[] {
  const typeArguments = [...given];
  for (const name of generic.typeParameters?.slice(given.length) ?? []) {
    const fallback = generic.typeDefaults?.[name];
    if (fallback === undefined) break;
    typeArguments.push(substitution(generic, typeArguments, propertiesOf)(fallback));
  }
  return typeArguments;
}

/** The properties of a type, each of which remembers the class or interface that it is taken from. */
function takeProperties(type: TypeFact, propertiesOf: PropertiesOf): readonly PropertyFact[] | undefined {
  if (type.kind !== 'named') return type.kind === 'object' ? type.properties : undefined;
  return propertiesOf(type)?.map((property) => {
    const origin = { objectName: type.name, property: property.name };
    return { ...property, type: withOrigins(property.type, (earlier) => [...earlier, origin]) };
  });
}

/** `Partial<A | B | null>` is `Partial<A> | Partial<B> | null`. */
function forEachMember(operation: Operation): Operation {
  const distributed: Operation = (operands, propertiesOf) => {
    const index = operands.findIndex(({ kind }) => kind === 'union');
    if (index < 0) return operation(operands, propertiesOf);
    const results = membersOf(operands[index]!).flatMap((member) => {
      if (isNullable(member)) return operands.length === 1 ? [member] : [];
      return [distributed(operands.with(index, member), propertiesOf)];
    });
    return unionOf(results);
  };
  return distributed;
}

function reshaping(change: (property: PropertyFact, keys: TypeFact) => PropertyFact[]): Operation {
  return ([type = UNKNOWN, keys = UNKNOWN], propertiesOf) => {
    if (type.kind === 'record') return type;
    const properties = takeProperties(type, propertiesOf)?.flatMap((property) => change(property, keys));
    return properties ? { kind: 'object', properties } : UNKNOWN;
  };
}

function partialOf({ name, type }: PropertyFact): PropertyFact {
  const marked = withOrigins(type, (origins) => origins.map((origin) => ({ ...origin, partial: true })));
  return { name, type: marked, optional: true };
}

function requiredOf({ name, type, optional }: PropertyFact): PropertyFact {
  const defined = membersOf(type).filter(({ kind }) => !optional || kind !== 'undefined');
  return { name, type: unionOf(defined), optional: false };
}

function isListed({ name }: PropertyFact, keys: TypeFact): boolean {
  return literalsOf(keys).some((key) => key.kind === 'literal' && String(key.value) === name);
}

/** The members of a union, with each enum as its values. */
function literalsOf(type: TypeFact): TypeFact[] {
  return membersOf(type).flatMap((member): TypeFact[] =>
    member.kind === 'enum' ? Object.values(member.members).map((value) => ({ kind: 'literal', value })) : [member],
  );
}

function filterMembers([type = UNKNOWN, filter = UNKNOWN]: readonly TypeFact[], keepsMatches: boolean): TypeFact {
  const listed = new Set(literalsOf(filter).map(keyOfType));
  const matches = (member: TypeFact): boolean =>
    listed.has(keyOfType(member)) ||
    (member.kind === 'literal' && membersOf(filter).some(({ kind }) => kind === typeof member.value));
  const kept = membersOf(type).flatMap((member) => {
    const values = literalsOf(member);
    const remaining = values.filter((value) => matches(value) === keepsMatches);
    return remaining.length === values.length ? [member] : remaining;
  });
  return unionOf(kept);
}

function keysOf([type = UNKNOWN]: readonly TypeFact[], propertiesOf: PropertiesOf): TypeFact {
  return unionOf(takeProperties(type, propertiesOf)?.map(({ name }) => ({ kind: 'literal', value: name })) ?? []);
}

function indexedAccess([type = UNKNOWN, keys = UNKNOWN]: readonly TypeFact[], propertiesOf: PropertiesOf): TypeFact {
  if (type.kind === 'array') return type.element;
  if (type.kind === 'record') return type.value;
  const properties = takeProperties(type, propertiesOf)?.filter((property) => isListed(property, keys)) ?? [];
  return unionOf(
    properties.flatMap((each): TypeFact[] => (each.optional ? [each.type, { kind: 'undefined' }] : [each.type])),
  );
}

function intersectionOf(types: readonly TypeFact[], propertiesOf: PropertiesOf): TypeFact {
  // A branded primitive is that primitive.
  const primitive = types.find(({ kind }) => kind === 'literal' || kind === 'enum') ?? types.find(isPrimitive);
  if (primitive) return primitive;
  const parts = types.map((type) => takeProperties(type, propertiesOf));
  if (!parts.every((part) => part !== undefined)) return UNKNOWN;
  const properties = new Map<string, PropertyFact>();
  for (const property of parts.flat()) {
    const earlier = properties.get(property.name);
    properties.set(property.name, earlier ? bothOf(earlier, property) : property);
  }
  return { kind: 'object', properties: [...properties.values()] };
}

/** A property that two parts of an intersection have is required if either says so, and has the rules of both. */
function bothOf(earlier: PropertyFact, later: PropertyFact): PropertyFact {
  const inherited = membersOf(earlier.type).find(({ origins }) => origins)?.origins ?? [];
  const type = withOrigins(later.type, (origins) => [...inherited, ...origins]);
  return { name: later.name, type, optional: earlier.optional && later.optional };
}

function isPrimitive({ kind }: TypeFact): boolean {
  return kind === 'string' || kind === 'number' || kind === 'integer';
}
