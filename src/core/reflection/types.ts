import type { MethodFact, NamedType, TypeFact } from './facts.ts';

export const UNKNOWN: TypeFact = { kind: 'unknown' };

export function namedType(name: string, typeArguments: readonly TypeFact[] = []): NamedType {
  return { kind: 'named', name, typeArguments };
}

/** A flat union without repeats. A union of one is that one. */
export function unionOf(types: readonly TypeFact[]): TypeFact {
  const members = [...new Map(types.flatMap(membersOf).map((type) => [JSON.stringify(type), type])).values()];
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? UNKNOWN);
}

export function membersOf(type: TypeFact): readonly TypeFact[] {
  return type.kind === 'union' ? type.members : [type];
}

/** Whether the type admits `null` or `undefined`. */
export function isNullable(type: TypeFact): boolean {
  return membersOf(type).some(isNullish);
}

/** `Post | null | undefined` gives `Post`. */
export function withoutNull(type: TypeFact): TypeFact {
  return isNullable(type) ? unionOf(membersOf(type).filter((member) => !isNullish(member))) : type;
}

function isNullish({ kind }: TypeFact): boolean {
  return kind === 'null' || kind === 'undefined';
}

/** The values of an enum or of a union of literals. */
export function choicesOf(type: TypeFact): unknown[] | undefined {
  if (type.kind === 'enum') return Object.values(type.members);
  const members = membersOf(type);
  return members.every((member) => member.kind === 'literal') ? members.map(({ value }) => value) : undefined;
}

export function returnsPromise(method: MethodFact | undefined): boolean {
  if (method === undefined) return false;
  return method.async || membersOf(method.returnType).some((type) => type.kind === 'named' && type.name === 'Promise');
}

/** The type as one would write it, for messages. */
export function describeType(type: TypeFact): string {
  switch (type.kind) {
    case 'unknown':
      return type.text ?? 'unknown';
    case 'literal':
      return JSON.stringify(type.value);
    case 'enum':
      return type.name;
    case 'array':
      return `Array<${describeType(type.element)}>`;
    case 'record':
      return `Record<string, ${describeType(type.value)}>`;
    case 'object':
      return `{ ${type.properties.map(({ name }) => name).join(', ')} }`;
    case 'union':
      return type.members.map(describeType).join(' | ');
    case 'named':
      return type.name + (type.typeArguments.length > 0 ? `<${type.typeArguments.map(describeType).join(', ')}>` : '');
    case 'integer':
      return 'Integer';
    case 'date':
      return 'Date';
    default:
      return type.kind;
  }
}

/** A copy of the type in which `replace` has been applied to the types directly within it. */
export function mapInnerTypes(type: TypeFact, replace: (inner: TypeFact) => TypeFact): TypeFact {
  switch (type.kind) {
    case 'array':
      return { kind: 'array', element: replace(type.element) };
    case 'record':
      return { kind: 'record', value: replace(type.value) };
    case 'object':
      return { kind: 'object', properties: mapTypesOf(type.properties, replace) };
    case 'union':
      return unionOf(type.members.map(replace));
    case 'named':
      return namedType(type.name, type.typeArguments.map(replace));
    default:
      return type;
  }
}

export function mapTypesOf<Member extends { readonly type: TypeFact }>(
  members: readonly Member[],
  replace: (type: TypeFact) => TypeFact,
): Member[] {
  return members.map((member) => ({ ...member, type: replace(member.type) }));
}

/** A function that puts the arguments in place of the type parameters. */
export function substitution(
  parameters: readonly string[] = [],
  typeArguments: readonly TypeFact[],
): (type: TypeFact) => TypeFact {
  if (parameters.length === 0) return (type) => type;
  const substitute = (type: TypeFact): TypeFact =>
    type.kind === 'unknown'
      ? (typeArguments[parameters.indexOf(type.text ?? '')] ?? type)
      : mapInnerTypes(type, substitute);
  return substitute;
}
